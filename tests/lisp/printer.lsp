% Printing.

(de lines (form)
  (stringsplit (outputstring (eval form)) (tostring !$eol!$)))

(prints (prin '(a (b . c) nil "s" [1 []] 'q)) "(a (b . c) nil ""s"" [1 []] (quote q))")
(prints (prin '(!A a!-b !1a a1_ + ! )) "(!A a!-b !1a a1_ !+ ! )")
(prints (princ '(!A a!-b "a""b")) "(A a-b a""b)")
(prints (prin "a""b") """a""""b""")
(is (lines '(progn (print "a") (printc "b") (prin1 "c") (prin2 "d") (terpri) (spaces 2)))
    ("""a""" "b" """c""d" "  "))
(is (let ((v nil))
      (outputstring (setq v (list (prin 1) (princ 2) (print 3) (printc 4) (terpri))))
      v)
    (1 2 3 4 nil))
(prints (prin (list (gensym) (gensym))) "(g001 g002)")
(prints (prin (list (mkhash) (cdr (getd 'car)) (lambda ())))
        "(#<hash table> #<function car> #<closure>)")

(prints (prin '(30.0 9000.0 1.0e13 1.0e14 1.0e20 0.0001 1.0e-5 -0.0 0.1))
        "(30.0 9000.0 10000000000000.0 1.0e+14 1.0e+20 0.0001 1.0e-05 -0.0 0.1)")
(prints (prin (list (quotient 2.0 3) 0.999999999999999 123456789.123456789))
        "(0.66666666666667 1.0 123456789.12346)")
(is (print!-precision 17) 14)
(prints (prin (list 0.1 (plus 0.1 0.2) 5.0e-324)) "(0.1 0.30000000000000004 5.0e-324)")
(print!-precision 14)

% Lines wrap between atoms.
(is (linelength nil) 80)
(is (lines '(progn (linelength 12) (prin '(alpha beta (gamma) "a string too long" d))))
    ("(alpha beta" "(gamma)" """a string too long""" "d)"))
(prints (progn (linelength 20) (princ (linelength 30)) (princ (linelength nil))) "2030")
(is (lines '(progn (princ "é") (princ (posn)) (terpri) (princ (posn)) (princ (lposn)))) ("é1" "01"))
(is (mapcar (explodec (outputstring (pagelength 2) (terpri) (terpri) (princ (lposn)))) 'char!-code)
    (10 10 12 48))
(is (last (explodec (outputstring (terpri) (eject) (princ (lposn))))) !0)

(is (lines '(prettyprint '(de double (n) (* 2 n)))) ("(de double (n)" "  (* 2 n))" ""))
(is (lines '(prettyprint '(de walk (tree)
                            (cond ((null tree) 'none)
                                  (t (prog (n) top (setq n `(,n ,@tree)) (go top)))))))
    ("(de walk (tree)"
     "  (cond ((null tree) 'none)"
     "        (t (prog (n)"
     "            top"
     "             (setq n `(,n ,@tree))"
     "             (go top)))))"
     ""))
(is (lines '(prettyprint '(de upto (n &optional step)
                            (do ((i 0 (+ i step))) ((>= i n)) (print i)))))
    ("(de upto (n &optional step)"
     "  (do ((i 0 (+ i step)))"
     "      ((>= i n))"
     "    (print i)))"
     ""))
(is (lines '(progn (linelength 16) (prettyprint '(1 2 3 4 5 6 7 8 9 10))))
    ("(1 2 3 4 5 6 7 8" " 9 10)" ""))
