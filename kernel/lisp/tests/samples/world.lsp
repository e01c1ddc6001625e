% A world with one of everything that an image can hold. The stored images were saved from it.

(de double (n) (times 2 n))
(dm swap (form) `(quote ,(reverse (cadr form))))
(df words (forms) forms)
(de watched (x) x)
(trace '(watched))

(let ((count 10))
  (setq up (lambda () (setq count (add1 count)))
        peek (lambda () count)))

(setq !*lexical t)
(de lexical_adder (n) (lambda (x) (plus x n)))
(setq !*lexical nil)

(setq shared (let ((part (list 1))) (cons part part)))
(setq ring (list 'a 'b 'c))
(progn (rplacd (cddr ring) ring) nil)

(setq by_value (mkhash 4 'equal) by_identity (mkhash 4))
(puthash 'gone by_value t)
(puthash '(1 "two") by_value 'three)
(remhash 'gone by_value)
(puthash shared by_identity 'found)

(progn (setq hidden (let ((name (gensym))) (cons name name))) nil)
(put (car hidden) 'colour 'red)
(set (car hidden) 5)

(setq third (quotient 1.0 3))
(setq numbers [0 -1 1152921504606846975 -1152921504606846977 1.0e300])
(setq text "naïve ""λ""")
(setq stream (stringstream "unread"))

(fluid '(depth))
(global '(score))
(flag '(cat) 'pet)
(put 'cat 'legs 4)

(de append (a b) 'mine)
(remd 'gcdn)
(movd 'car 'head)
(setq expansion (macroexpand '(catch 'sum (dolist (n '(1 6)) (when (evenp n) (throw 'sum n))))))
(print!-precision 12)
