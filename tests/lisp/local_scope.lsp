% Under !*localscope, a definition keeps the declarations that stood when it was made.

(setq n 'top)
(fluid '(shared))
(setq !*localscope t)
(de hides (n) (eval 'n))
(de waits (n) (eval 'n))
(de inner (n) (funcall (lambda (n) (eval 'n)) n))
(de shows (shared) (eval 'shared))
(df quoted (n) (eval 'n))
(is (hides 1) top)

% A form that is only evaluated stays dynamic, as in an interpreter.
(setq seen (let ((n 1)) (eval 'n)))
(is seen 1)

% Neither those that have been called nor those that have not are changed by a later declaration.
(fluid '(n))
(unfluid '(shared))
(is (list (hides 1) (waits 1) (inner 1) (quoted 1) (shows 2)) (top top top top 2))

(de later (n shared) (list (eval 'n) (eval 'shared)))
(is (later 1 2) (1 nil))
(global '(n))
(is (list (waits 1) (later 1 2)) (top (1 nil)))
(setq !*localscope nil)
(de ordinary (shared) (eval 'shared))
(is (ordinary 3) 3)
