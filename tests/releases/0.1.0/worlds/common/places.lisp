;;; Examples of setf, with each kind of place, and of its family.

(example setf
         (let ((a (list 1 (list 2) 3 4)) b c)
           (setf b n (first a) 5 (caadr a) 6 (third a) 7 (rest (cddr a)) '(8) (values b c) (floor 7 2))
           (held (list a b c))))
(example setf-sequences
         (let ((a (vector 1 2 3 4 5)) (b (copy-seq "abcd")) (c (make-array '(2 2) :initial-element 0))
               (d (make-array 3 :fill-pointer 3 :initial-element 0)))
           (setf (aref a 0) :aref (svref a 1) :svref (elt a 2) :elt (subseq a 3 5) '(x y)
                 (char b 0) #\X (schar b 1) #\Y (aref c 1 0) n (row-major-aref c 3) 4 (fill-pointer d) 1)
           (prin1-to-string (list a b c d))))
(example setf-symbols
         (let ((a (gensym)) (b (list :x 1)) (c (make-hash-table)) (d (make-point)))
           (setf (symbol-value a) 1 (get a 'size) 2 (symbol-function a) #'1+ (fdefinition 'made-by-setf) #'1-
                 (getf b :x) 3 (getf b :y) 4 (gethash n c) 5 (slot-value d 'x) 6 (point-y d) 7)
           (list (symbol-value a) (get a 'size) (funcall a 1) (made-by-setf 1) (getf b :x) (getf b :y)
                 (gethash n c) (point-x d) (point-y d))))
(example setf-own-places
         (let ((a (list 1 2 3))) (setf (front a) :front (middle a) :middle (item a 2) n) (held a)))
(example incf
         (let ((a (list 1)) (b 1) (c (make-hash-table)))
           (list (incf b) (incf (car a) (* n 2)) (incf (gethash :k c 10)) (held (list a b)))))
(example decf (let ((a (list 1)) (b 1)) (decf b) (decf (car a) (* n 2)) (held (list a b))))
(example push (let ((a (list nil))) (push n (car a)) (push 1 a) (held a)))
(example pushnew (let ((a (list "a"))) (pushnew "a" a :test #'equal) (pushnew n a) (held a)))
(example pop (let ((a (list (list 1 n)))) (list (pop (car a)) (held a))))
(example remf (let ((a (list :x 1 :y n))) (list (remf a :x) (remf a :z) (held a))))
(example psetf (let ((a (list 1 n))) (psetf (car a) (cadr a) (cadr a) (car a)) (held a)))
(example rotatef (let ((a (list 1 2)) (b n)) (rotatef (car a) (cadr a) b) (held (list a b))))
(example shiftf (let ((a (list 1 2))) (list (shiftf (car a) (cadr a) n) (held a))))
