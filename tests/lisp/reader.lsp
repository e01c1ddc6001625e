% Reading.

% All the forms of a text.
(de forms (text)
  (rds (stringstream text))
  (unwind!-protect (do ((form (read) (read)) (all nil (cons form all)))
                       ((eq form !$eof!$) (reverse all)))
    (rds nil)))

(de names (text)
  (mapcar (forms text) 'tostring))

(is (names "abc ABC a_1 !Ab a!-b !1a ! ") ("abc" "abc" "a_1" "Ab" "a-b" "1a" " "))
(is (names "a-b a+ *x* 2a") ("a" "-" "b" "a" "+" "*" "x" "*" "2" "a"))
(is (names "café CAFÉ λ !Λ") ("café" "café" "λ" "Λ"))
(is (names "<= >= < = =<") ("<=" ">=" "<" "=" "=" "<"))
(is (list (<= 1 1) (>= 1 2)) (t nil))
(is (forms (concat 'a (code!-char 160) 'b (code!-char 8203) 'c)) (a b c))
(is (let ((!*lower nil)) (names "Ab")) ("Ab"))
(is (let ((!*lower nil) (!*raise t)) (names "Ab")) ("ab"))

(is (forms "12 +12 -12 007 0x1F -0Xff 18446744073709551616") (12 12 -12 7 31 -255 18446744073709551616))
(is (names "1.5 12. -.5 .5 5.E7 1e5 +12.3e-123 2.50") ("1.5" "12.0" "-0.5" "0.5" "50000000.0" "100000.0" "1.23e-122" "2.5"))
(is (forms "- 1 (-) (+ 1)") (!- 1 (!-) (!+ 1)))
(fails (forms "1e999") "too big")

(is (mapcar (forms """a""""b"" """" ""% !""") 'explodec) ((a !" b) nil (!% !  !!)))
(is (forms "() (a . b) (a . (b . nil)) (a.b) ( a ( b ) )") (nil (a . b) (a b) (a . b) (a (b))))
(is (forms "'a ' (b) ''c") ((quote a) (quote (b)) (quote (quote c))))
(is (mapcar (forms "[] [a b] [a, b,(c)] [[1]]") 'vector2list) (nil (a b) (a b (c)) ([1])))
(is (forms "a % comment (
b % at the end") (a b))
(fails (forms "(a (b)") "a ) is missing")
(fails (forms """abc") "no closing")
(fails (forms "(a . b c)") "dot")
(fails (forms "(a ]") "expected ), but got ]")
(fails (forms "(a ')") "nothing follows")
(fails (forms "(print “a”)") "curly quote")
(fails (forms (concat (code!-char 27) "[31m")) "control character 27")

(de in_radix (base form)
  (radix base)
  (unwind!-protect (eval form) (radix 10)))
(is (in_radix 2 '(forms "101 -11 1.5")) (5 -3 1.5))
(is (in_radix 16 '(forms "26b ff -a 10 hello")) (619 255 -10 16 hello))
(is (in_radix 36 '(forms "zz 0car car")) (1295 15939 car))
(is (mapcar '(2 8 16 36) (lambda (base) (in_radix base '(tostring -1295)))) ("-10100001111" "-2417" "-50f" "-zz"))
(is (in_radix 36 '(readstring (bldmsg "%p" '(15939 zz car 35 18446744073709551616)))) (15939 zz car 35 18446744073709551616))
(fails (in_radix 8 '(forms "9")) "not a number in radix 8")
(fails (radix 37) "radix: expected")
(fails (radix 1) "radix: expected")

(charmacro '!# (lambda () (eval (read))))
(is '(a #(plus 2 2)) (a 4))
(is (forms "!# ""#""") (!# "#"))
(charmacro '!# nil)
(is (forms "#a") (!# a))
(fails (charmacro 'a 'read) "expected one punctuation mark")

(de reading (text form)
  (rds (stringstream text))
  (unwind!-protect (eval form) (rds nil)))
(is (reading "Aé " '(list (readch) (readch) (readch) (eq (readch) !$eof!$) (rds nil))) (a é !  t nil))
(is (reading "AB" '(list (let ((!*lower nil)) (readch)) (readch))) (!A b))
(is (reading "(a)b" '(list (read) (readch))) ((a) b))
(is (reading "snake
Has it legs?

x" '(mapcar (list (read) (readline) (readline) (readline)) 'tostring))
    ("snake" "Has it legs?" "" "x"))
(is (eq (readstring "!$eof!$") !$eof!$) nil)
