;;; Examples of the macros and special forms that choose, bind, leave and signal.

(example quote (held (list 'a '(b . :c) n `(1 ,n ,@(list 2) . 4) (elt `#(1 ,n) 1))))
(example progn (all (progn 1 (values (held n) 2))))
(example setq (let (a b) (setq a n b (1+ a)) (held (list a b))))
(example psetq (let ((a 1) (b n)) (psetq a b b a) (held (list a b))))
(example cond (list (cond ((zerop n) 1) ((held n)) (t 2)) (cond (nil 1))))
(example and (list (and) (and 1 (held n))))
(example or (list (or) (or nil (held n))))
(example if (list (if n (held n)) (if nil 1 2)))
(example when (list (when n 1 (held n)) (when nil 1)))
(example unless (list (unless n 1) (unless nil (held n))))
(example let (let ((a n) (*depth* 7) b) (list (depth) (held (list a b)))))
(example let* (let* ((a n) (b (1+ a))) (held (list a b))))
(example prog1 (prog1 (held n) 2))
(example block (block out (held n)))
(example return-from (all (block out (mapc (lambda (a) (return-from out (values a (held n)))) '(1)))))
(example return (block nil (return (held n)) 0))
(example tagbody (let ((a 0)) (tagbody 1 (incf a) (when (< a n) (go 1)) end) (held a)))
(example go (let ((a n)) (tagbody (go end) (setq a 0) end) (held a)))
(example prog (prog ((a n) b) (go end) (setq b 1) end (return (held (list a b)))))
(example prog* (prog* ((a n) (b a)) (return (held b))))
(example progv (progv '(*depth*) (list n) (list (depth) (held n))))
(example case
         (mapcar (lambda (a) (case a (1 :one) ((b #\c) :some) (2/3 :ratio) (4) (otherwise (held a))))
                 '(1 #\c 2/3 4 5)))
(example ecase (list (ecase n (3 (held n))) (fails (ecase n (1 2)) type-error)))
(example typecase
         (mapcar (lambda (a) (typecase a (digit :digit) ((or point string) :either) (otherwise (held a))))
                 '(1 "s" x)))
(example etypecase (list (etypecase n (integer (held n))) (fails (etypecase n (string 1)) type-error)))
(example catch (list (catch 'out (held n)) (catch 'out (catch 'in (throw 'out 1)) 2)))
(example throw (all (catch 'out (throw 'out (values (held n) 2)))))
(example unwind-protect
         (let (log)
           (list (all (unwind-protect (values 1 2) (push :ended log)))
                 (catch 'out (unwind-protect (throw 'out n) (push :thrown log)) 0)
                 (block out (unwind-protect (return-from out 4) (push :left log)))
                 (held log))))

(example multiple-value-list (list (multiple-value-list (floor 7 (held n))) (multiple-value-list (values))))
(example multiple-value-bind (multiple-value-bind (a b c) (floor 7 n) (held (list a b c))))
(example multiple-value-setq (let (a b) (multiple-value-setq (a b) (several)) (held (list a b))))
(example multiple-value-call (multiple-value-call #'list (several) (values) (held n)))
(example multiple-value-prog1 (all (multiple-value-prog1 (several) (held n))))
(example nth-value (nth-value 1 (floor 7 (held n))))
(example destructuring-bind
         (destructuring-bind (&whole whole a (b . c) &optional (d n has-d) &rest more &key (e 5))
             '(1 (2 . 3))
           (list (held (list whole a b c d has-d more e))
                 (fails (destructuring-bind (f) (list 1 2) f) error))))

(example handler-bind
         (let (seen)
           (list (handler-bind ((odd (lambda (c) (push (type-of c) seen)))) (signal 'odd) (held n))
                 (block out (handler-bind ((error (lambda (c) (return-from out (typep c 'type-error)))))
                              (car n)))
                 seen)))
(example handler-case
         (list (handler-case (error 'late :by n) (warning () 0) (late (c) (held (late-by c))))
               (handler-case (/ n 0) (division-by-zero () :zero))
               (handler-case (several) (error () 0) (:no-error (a b c) (list c b a)))))
(example ignore-errors
         (list (ignore-errors (held n)) (princ-to-string (nth-value 1 (ignore-errors (error "bad"))))))
(example assert
         (list (assert (held n))
               (fails (assert (zerop n)) error)
               (handler-case (assert (zerop n) (n) "not ~D" n) (error (c) (princ-to-string c)))))
(example check-type
         (list (check-type n integer)
               (handler-case (check-type n string "a string") (type-error (c) (held (type-error-datum c))))))

(example with-input-from-string
         (with-input-from-string (in "1 22 333" :start 2 :end 6) (list (read in) (read in) (held n))))
(example with-output-to-string (with-output-to-string (out) (prin1 (held n) out)))
(example with-open-stream (with-open-stream (in (make-string-input-stream "a")) (list (read in) (held n))))
(example with-open-file
         (progn (with-open-file (out "note.txt" :direction :output :if-exists :supersede) (print n out))
                (with-open-file (in "note.txt") (list (read in) (held n)))))
(example print-unreadable-object
         (with-output-to-string (out)
           (print-unreadable-object (*point* out :type t) (princ (held n) out))))
(example time
         (let (value)
           (list (plusp (length (with-output-to-string (*trace-output*) (setq value (time (held n))))))
                 value)))
(example trace (prog2 (trace middle) (middle '(1 2)) (untrace middle)))
(example untrace (progn (trace front) (untrace front) (trace item) (untrace) (front (list n))))
