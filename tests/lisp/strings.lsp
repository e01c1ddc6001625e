% Strings and formatted output. Positions count characters, not bytes.

(is (mapcar '("" "abc" "né€😀") 'stringlength) (0 3 4))
(is (list (substring "né€😀!" 1 4) (substring "abc" 1) (substring "abc" 3)) ("é€😀" "bc" ""))
(fails (substring "abc" 4) "substring: expected")
(fails (substring "abc" 2 1) "substring: expected")
(is (list (concat) (concat "a" 'b 1 2.5 '(c))) ("" "ab12.5(c)"))
(is (list (stringjoin nil ",") (stringjoin '(a "b" 3) ", ")) ("" "a, b, 3"))
(is (list (stringsplit " a  b ") (stringsplit "a,,b" ",")) (("a" "b") ("a" "" "b")))
(is (list (stringsearch "b" "ébéb") (stringsearch "b" "ébéb" 2) (stringsearch "x" "a")) (1 3 nil))
(is (list (stringcompare "a" "b") (stringcompare "a" "a") (stringcompare "ab" "a")) (-1 0 1))
(is (sort '("pear" "Plum" "apple") 'stringlessp) ("Plum" "apple" "pear"))
(is (list (stringupcase "né") (stringdowncase "NÉ") (stringtrim " a b ")) ("NÉ" "né" "a b"))
(is (list (tostring 'a!B) (tostring 12) (id2string 'a) (string2id "a")) ("aB" "12" "a" a))
(is (mapcar '("12" " -2.5 " "1e3" "0x10" "12a" "" "(1" "1 2") 'tonumber)
    (12 -2.5 1000.0 16 nil nil nil nil))
(is (list2string (reverse (string2list "né😀"))) "😀én")
(is (readstring "(a . b) c") (a . b))
(fails (stringlength 5) "stringlength: expected a string")

(is (bldmsg "%w %p %s 100%%" "a" "a" 'b) "a ""a"" b 100%")
(is (bldmsg "%d %x %o %b" -12 255 8 5) "-12 ff 10 101")
(is (bldmsg "[%5w][%-5w][%05d][%5w]" 'a 'b -12 "é") "[    a][b    ][-0012][    é]")
(is (bldmsg "%f %.2f %8.3f %.0f" 1.5 2 -3.14159 2.6) "1.500000 2.00   -3.142 3")
(prints (printf "%w%n" 1) "1
")
(fails (bldmsg "%w") "needs more values")
(fails (bldmsg "" 1) "no place")
(fails (bldmsg "%q" 1) "%q means nothing")
(fails (bldmsg "%d" 1.5) "expected an integer")

(is (outputstring (princ 1) (princ (stringlength (outputstring (princ "abc")))) (princ 2)) "132")
(is (progn (errorset '(outputstring (car 1)) nil nil) (wrs nil)) nil)

% A long string keeps its characters in their places, whichever way it is walked.
(setq letters (explodec (stringjoin (vector2list (mkvect 40)) "é€😀a")) long (list2string letters))
(de misplaced (positions)
  (filter positions
          (lambda (n) (neq (intern (substring long n (add1 n))) (nth letters (add1 n))))))
(is (misplaced '(0 40 41 43 42 200 33 282 281 32 100)) nil)
(is (list (stringlength long) (substring long 283) (stringsearch "😀" long 100)) (283 "" 103))
(is (errorset '(substring long 284) nil nil) nil)
