;;; Arrays and hash tables.

(list (make-array 3) (make-array '(2) :initial-element 'x) (make-array 2 :initial-contents "ab") (vector))
;=> (#(0 0 0) #(X X) #(#\a #\b) #())
(let ((a (make-array '(2 3) :initial-element 0))) (setf (aref a 1 2) 5) (incf (aref a 0 0)) a)
;=> #2A((1 0 0) (0 0 5))
(let ((a (make-array '(2 1 2) :initial-contents '(((1 2)) ((3 4)))))) (list a (aref a 1 0 1) (row-major-aref a 2)))
;=> (#3A(((1 2)) ((3 4))) 4 3)
(let ((a (make-array '(2 3)))) (list (array-dimensions a) (array-dimension a 1) (array-rank a) (array-total-size a)))
;=> ((2 3) 3 2 6)
(let ((a (make-array '(2 3)))) (list (array-in-bounds-p a 1 3) (array-row-major-index a 1 1) (vectorp a) (arrayp a)))
;=> (NIL 4 NIL T)
(aref (make-array '(2 2)) 0 2)
;=> error
(aref (make-array '(2 2)) 0)
;=> error
(aref #(1) 1)
;=> error
(aref '(1) 0)
;=> error
(make-array 2 :initial-contents '(1))
;=> error
(let ((v (make-array 2 :fill-pointer 0))) (list (vector-push 'a v) (vector-push 'b v) (vector-push 'c v) (vector-pop v) (length v) v))
;=> (0 1 NIL B 1 #(A))
(let ((v (make-array 1 :fill-pointer 0 :adjustable t))) (dotimes (i 10) (vector-push-extend i v)) (list v (reduce #'+ v)))
;=> (#(0 1 2 3 4 5 6 7 8 9) 45)
(let ((v (make-array 3 :fill-pointer t :initial-element 1))) (setf (fill-pointer v) 1) (list v (aref v 2) (array-has-fill-pointer-p v)))
;=> (#(1) 1 T)
(vector-pop (make-array 1 :fill-pointer 0))
;=> error
(adjust-array (vector 1 2) 3 :initial-element 9)
;=> #(1 2 9)
(let ((a (make-array '(1 2) :adjustable t :initial-element 1))) (adjust-array a '(2 3) :initial-element 0) a)
;=> #2A((1 1 0) (0 0 0))
(list (equalp #2A((1 2)) #2A((1 2))) (equalp #2A((1 2)) #(1 2)))
;=> (T NIL)
(defparameter *table* (make-hash-table))
;=> *TABLE*
(list (setf (gethash 'a *table*) 1) (setf (gethash 2 *table*) nil) (hash-table-count *table*))
;=> (1 NIL 2)
(gethash 'a *table*)
;=> 1 ; T
(gethash 2 *table*)
;=> NIL ; T
(gethash 'z *table* :default)
;=> :DEFAULT ; NIL
(list (gethash 2 *table* :default) (hash-table-p *table*) (hash-table-p nil) (hash-table-test *table*))
;=> (NIL T NIL EQL)
(maphash (lambda (key value) (princ (list key value))) *table*)
;=> prints "(A 1)(2 NIL)", then NIL
(list (remhash 'a *table*) (remhash 'a *table*) (hash-table-count (clrhash *table*)))
;=> (T NIL 0)
(progn (setf (gethash 1/2 *table*) 'half (gethash #\a *table*) 'a) (list (gethash (/ 2 4) *table*) (gethash #\a *table*)))
;=> (HALF A)
(progn (setf (gethash (list 1) *table*) t) (gethash (list 1) *table*))
;=> NIL ; NIL
(let ((h (make-hash-table :test #'equal))) (setf (gethash '(1 . 2) h) 'p (gethash "k" h) 's) (list (gethash (cons 1 2) h) (gethash (copy-seq "k") h) (gethash "K" h)))
;=> (P S NIL)
(let ((h (make-hash-table :test 'equalp))) (setf (gethash "Key" h) 1 (gethash #(1) h) 2) (list (gethash "KEY" h) (gethash (vector 1.0) h) (loop for k being the hash-keys of h collect k)))
;=> (1 2 ("Key" #(1)))
(let ((a (make-hash-table)) (b (make-hash-table))) (setf (gethash 1 a) "x" (gethash 1 b) "X") (list (equalp a b) (equal a b)))
;=> (T NIL)
(gethash 1 '(1))
;=> error

;; Equalp looks inside tables wherever they are, and goes no further than it must.
(equalp (list (make-hash-table)) (list (make-hash-table)))
;=> T
(let ((ring (list 1))) (rplacd ring ring) (list (equalp (list ring) (list ring)) (equalp ring '(2))))
;=> (T NIL)
(let ((table (make-hash-table :test 'equal)))
  (setf (gethash (list 1 (copy-seq "a")) table) 'found)
  (gethash '(1 "a") table))
;=> FOUND ; T
