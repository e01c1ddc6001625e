% Errors, and what is left afterwards. transcripts/ has the way that they are shown.

(is (errorset '(add1 1) nil nil) (2))
(is (errorset nil nil nil) (nil))
(is (list (errorset '(error 7 '(any thing)) nil nil) enum!* emsg!*) (nil 7 (any thing)))
(is (list (errorset '(error '(a) 'b) nil nil) enum!* emsg!*) (nil (a) b))
(is (errorset '(error1) t t) nil)
(is (errorset '(list (errorset '(car 1) nil nil) 2) nil nil) ((nil 2)))
(fails (error "plain") "plain")
(fails never_set "unset variable: never_set")
(fails (never_defined (car 1)) "undefined function: never_defined")
(fails (1 2) "1 is not a function")
(fails (cons 1) "cons takes 2 arguments, but got 1")
(fails (apply 'car '(1 2)) "car takes 1 argument, but got 2")
(fails (apply 'cond nil) "special form")
(fails (setq nil 1) "expected a variable")
(fails (set t 1) "expected")
(fails (let ((t 1)) t) "variables")

% A malformed form is named, and fails only when it is reached.
(dolist (form '((cond 5) (quote) (quote a b) (setq a) (de) (plus 1 . 2) (let 5) (let ((a 1 2)))
                (prog) (prog (1)) (if) (dolist x) (dotimes (x)) (do) (go) (function) (catch)
                (psetq a) (return 1 2) (and . 1) (progn 1 . 2)))
  (eval `(fails ,form "malformed"))
  (check_value `(if (null never) 'spared ,form) (progn (setq never nil) 'spared)))

(dm broken (form) (car 5))
(is (if never (broken) 'spared) spared)
(fails (broken) "car: expected a pair, but got 5")

% Bindings are undone.
(setq level 'top)
(de sink (level) (if (zerop level) (error 1 "bottom") (list (sink (sub1 level)))))
(is (list (errorset '(sink 5) nil nil) level) (nil top))
(is (let ((n 0)) (errorset '(progn (setq n 1) (car n)) nil nil) n) 1)

(heavy
  (de down (level) (if (zerop level) 0 (add1 (down (sub1 level)))))
  (is (down 100000) 100000)
  (fails (down -1) "stack overflow")
  (is level top)
  (dm endless (form) (list 'list form))
  (fails (endless) "deep")
  (fails (mkvect 100000000000) "out of memory")
  (is (down 10) 10))
