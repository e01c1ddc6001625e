% A world that uses both dialects, at a prompt of Standard Lisp's, with every setting changed.

(de shout (text) (stringupcase text))
(dm either (form) `(or ,@(cdr form)))
(de apply_twice (fn x) (funcall fn (funcall fn x)))
(setq table (mkhash 0 'equal) add_one (let ((step 1)) (lambda (x) (plus x step))))

(load "common.lisp")

(de mean_of_three (a b c) (average a b c))
(setq half (average 0 1) box (new_box 5) text (copy!-seq "text"))
(puthash (list text half) table 'found)

% A start function that is a closure.
(setq start (let ((word 'started)) (lambda () (setq state word))))

(setq !*lexical t !*raise t !*lower nil spare!* 20)
(print!-precision 5)
(radix 16)
(preserve start)
