% On any arguments at all, a call that the compiler can see does just what apply does.

(setq values
      (list nil 'x 0 -1 3 64 (sub1 (expt 2 60)) (minus (expt 2 60)) (expt 2 64) -0.5 1.0e308 "s"
            '(1 . 2) '((x) x) [1 2 3 4]))

(de outcome (name arguments)
  (or (errorset (list 'apply (mkquote name) (mkquote (copy arguments))) nil nil) emsg!*))

(de primitives_of (topic)
  (filter (mapcar (stringsplit (outputstring (help (tostring topic)))) 'readstring)
          (lambda (name) (eqcar (getd name) 'subr))))

(de disagreements (name parameters cases)
  (putd 'direct 'expr `(lambda ,parameters (,name ,@parameters)))
  (let ((first (outcome name (car cases))))
    (unless (and (stringp first) (stringsearch " takes " first))
      (filter cases
              (lambda (arguments) (neq (outcome 'direct arguments) (outcome name arguments)))))))

(setq singles (mapcar values 'list))
(is (disagreements 'car '(a) singles) nil)
(is (car (primitives_of 'bits)) logand)
(heavy
  (setq pairs (mapcan values (lambda (a) (mapcar values (lambda (b) (list a b)))))
        triples (mapcar pairs (lambda (two) (append two '(2)))))
  (dolist (name (delete 'mkvect (mapcan '(pairs tests numbers bits vectors) 'primitives_of)))
    (check_value `(disagreements ',name '(a) singles) nil)
    (check_value `(disagreements ',name '(a b) pairs) nil))
  (dolist (name '(putv plus times max))
    (check_value `(disagreements ',name '(a b c) triples) nil)))
