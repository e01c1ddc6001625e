;;; The parts together, as programs use them.

(defun words (text)
  (loop for start = 0 then (1+ end)
        for end = (position #\Space text :start start)
        collect (subseq text start end)
        while end))
;=> WORDS
(let ((counts (make-hash-table :test #'equal)))
  (dolist (word (words "a rose is a rose")) (incf (gethash word counts 0)))
  (sort (loop for word being the hash-keys of counts using (hash-value n) collect (cons word n))
        #'string< :key #'car))
;=> (("a" . 2) ("is" . 1) ("rose" . 2))
(defun memoize (name)
  (let ((old (symbol-function name)) (known (make-hash-table :test #'equal)))
    (setf (symbol-function name)
          (lambda (&rest arguments)
            (multiple-value-bind (value found) (gethash arguments known)
              (if found value (setf (gethash arguments known) (apply old arguments))))))
    name))
;=> MEMOIZE
(defun ways (n) (declare (notinline ways)) (if (< n 2) 1 (+ (ways (- n 1)) (ways (- n 2)))))
;=> WAYS
(progn (memoize 'ways) (ways 90))
;=> 4660046610375530309
(defmacro with-names (names &body body) `(let ,(loop for name in names collect `(,name (gensym))) ,@body))
;=> WITH-NAMES
(defmacro repeatedly (count &body body) (with-names (i) `(dotimes (,i ,count) ,@body)))
;=> REPEATEDLY
(let ((i 0)) (repeatedly 3 (incf i 2)) i)
;=> 6
(defmacro define-scaler (name factor) `(defmacro ,name (x) `(* ,',factor ,x)))
;=> DEFINE-SCALER
(progn (define-scaler tenfold 10) (tenfold (+ 1 2)))
;=> 30
(defmacro while (test &body body) `(do () ((not ,test)) ,@body))
;=> WHILE
(let ((n 27) (steps 0)) (while (/= n 1) (setf n (if (evenp n) (/ n 2) (1+ (* 3 n)))) (incf steps)) steps)
;=> 111
(defmacro later (form) (with-names (done value) `(let (,done ,value) (lambda () (unless ,done (setf ,value ,form ,done t)) ,value))))
;=> LATER
(let ((promise (later (progn (princ 'once) 5)))) (+ (funcall promise) (funcall promise)))
;=> prints "ONCE", then 10
(defun calculate (form) (if (atom form) form (apply (first form) (mapcar #'calculate (rest form)))))
;=> CALCULATE
(calculate '(/ (+ 1 2) (* 2 (- 5 1))))
;=> 3/8
(defun primes (limit)
  (let ((composite (make-array limit :initial-element nil)))
    (loop for n from 2 below limit
          unless (aref composite n)
            collect n
            and do (loop for m from (* n n) below limit by n do (setf (aref composite m) t)))))
;=> PRIMES
(primes 30)
;=> (2 3 5 7 11 13 17 19 23 29)
(defstruct (node (:constructor node (key &optional left right))) key left right)
;=> NODE
(defun insert (key tree)
  (cond ((null tree) (node key))
        ((< key (node-key tree)) (setf (node-left tree) (insert key (node-left tree))) tree)
        (t (setf (node-right tree) (insert key (node-right tree))) tree)))
;=> INSERT
(reduce #'insert '(1 3 2) :from-end t :initial-value nil)
;=> #S(NODE :KEY 2 :LEFT #S(NODE :KEY 1 :LEFT NIL :RIGHT NIL) :RIGHT #S(NODE :KEY 3 :LEFT NIL :RIGHT NIL))
(let ((closures (loop for i below 3 collect (let ((i i)) (lambda () i))))) (mapcar #'funcall closures))
;=> (0 1 2)
(let ((list '(1 2)) (length 3) (count 4) (first 5)) (list list length count first (length list)))
;=> ((1 2) 3 4 5 2)
(flet ((move (x) (* 2 x)) (draw () :mine)) (list (move 2) (draw)))
;=> (4 :MINE)
(progn (defun turn (x) (list :turned x)) (turn 1))
;=> (:TURNED 1)
(let ((grid (make-array '(2 2) :initial-element #\.)))
  (setf (aref grid 1 0) #\*)
  (dotimes (y 2) (fresh-line) (dotimes (x 2) (princ (aref grid y x)))))
;=> prints "..↵*.", then NIL
(let ((stack nil)) (dolist (x '(1 2 + 4 *) (pop stack)) (push (if (numberp x) x (funcall x (pop stack) (pop stack))) stack)))
;=> 12
(format nil "~:{~&~10A~6,2F~}" '(("tea" 1.5) ("cake" 22/7)))
;=> "tea         1.50↵cake        3.14"
(coerce (loop for c across "Hello" collect (if (alpha-char-p c) (code-char (1+ (char-code c))) c)) 'string)
;=> "Ifmmp"
(mapcar (lambda (s) (intern (concatenate 'string "MAKE-" (symbol-name s)))) '(a b))
;=> (MAKE-A MAKE-B)
(let ((x 0.0)) (dotimes (i 10 x) (incf x 0.1)))
;=> 0.9999999999999999
(let ((total 0)) (dolist (x '(1 2.5 1/2) total) (setf total (+ total (* x x)))))
;=> 7.5
(do ((guess 1 (/ (+ guess (/ 2 guess)) 2)) (i 0 (1+ i))) ((= i 3) (list guess (float guess 1.0) (round guess))))
;=> (577/408 1.4142156862745099 1)
(defun tree-find (item tree) (labels ((walk (x) (cond ((eql x item) (return-from tree-find (values x t))) ((consp x) (walk (car x)) (walk (cdr x)))))) (walk tree) (values nil nil)))
;=> TREE-FIND
(list (multiple-value-list (tree-find 3 '(1 (2 (3))))) (tree-find 9 '(1)))
;=> ((3 T) NIL)
(defun is-even (n) (if (zerop n) (values t :even) (is-odd (1- n))))
;=> IS-EVEN
(defun is-odd (n) (if (zerop n) (values nil :odd) (is-even (1- n))))
;=> IS-ODD
(is-even 1001)
;=> NIL ; :ODD
(let ((*print-pretty* nil)) (string-trim "() " (prin1-to-string '(there is a |door| "here" going west.))))
;=> "THERE IS A |door| \"here\" GOING WEST."
(loop for x in '(1 2 3) for y in '(a b) append (list x y) into all finally (return all))
;=> (1 A 2 B)
(loop for (key . value) in '((a . 1) (b . 2)) when (eq key 'b) do (return value))
;=> 2
(loop for i from 0 to 1 by 0.25 sum i)
;=> 2.5
(loop with n = 3 while (plusp n) collect (decf n))
;=> (2 1 0)
(dolist (x '(1 2) x) (declare (ignorable x)))
;=> NIL
(let ((v (make-array 3 :initial-contents (loop for i below 3 collect (list i))))) (setf (car (aref v 1)) 'x) (map 'list #'first v))
;=> (0 X 2)
(funcall (lambda (&key (a 1) (b (* a 2)) (c (list a b))) c) :a 3)
;=> (3 6)
(let ((x 1)) (flet ((peek () x)) (let ((x 2)) (declare (special x)) (list (peek) (symbol-value 'x)))))
;=> (1 2)
(cond ((floor 7 2)))
;=> 3
(let ((n 0)) (handler-case (dotimes (i 10) (incf n) (when (= i 4) (error "stop"))) (error () n)))
;=> 5
(let ((n 0)) (dotimes (i 5 n) (ignore-errors (incf n (/ 6 (- i 2))))))
;=> 0
(list (eq :a ':a) (equal '(:a) (list :a)) (case :b (:a 1) (:b 2)) (getf '(x 1) 'x) (symbol-name '1+))
;=> (T T 2 1 "1+")
(apply #'concatenate 'string (mapcar #'princ-to-string '(1 a "b" #\c)))
;=> "1Abc"
(list (max 1 2.0) (min 1/2 1) (abs -0.5) (- 0 1/2) (* 0 1.5) (expt 1/2 0) (expt 2.0 -1) (mod -1/2 2))
;=> (2.0 1/2 0.5 -1/2 0.0 1 0.5 3/2)
(subseq (sort (copy-list '("b" "C" "a")) #'string-lessp) 0 2)
;=> ("a" "b")
