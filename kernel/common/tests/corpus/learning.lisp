;;; Compiled code learns the shape of the first data that it meets. Here the shape then changes.

(defun total (array) (let ((sum 0)) (dotimes (i (length array) sum) (incf sum (aref array i)))))
;=> TOTAL
(defun filled (type item &rest options)
  (apply #'make-array 300 :element-type type :initial-element item options))
;=> FILLED
(mapcar #'total (list (filled '(unsigned-byte 8) 200) (filled t 1/2) (filled 'bit 1) (filled 'double-float 0.5)
                      (filled '(unsigned-byte 8) 2 :fill-pointer 7) (filled '(signed-byte 32) -4)
                      (make-array 3 :displaced-to #(1 2 3 4 5) :displaced-index-offset 2)))
;=> (60000 150 300 150.0 14 -1200 12)
(handler-case (total (make-array '(2 2))) (error () :refused))
;=> :REFUSED
(defun sum-while-growing (array)
  (let ((sum 0))
    (dotimes (i 600 sum)
      (when (= i 299) (adjust-array array 600 :initial-element 10))
      (incf sum (aref array i)))))
;=> SUM-WHILE-GROWING
(list (sum-while-growing (filled t 1 :adjustable t)) (sum-while-growing (filled '(unsigned-byte 8) 1 :adjustable t)))
;=> (3300 3300)
(defun sum-while-shrinking (array)
  (let ((sum 0))
    (handler-case (dotimes (i 300 sum)
                    (when (= i 280) (adjust-array array 290))
                    (incf sum (aref array i)))
      (error () (list :stopped sum)))))
;=> SUM-WHILE-SHRINKING
(sum-while-shrinking (filled t 1 :adjustable t))
;=> (:STOPPED 290)
(defun sum-while-displacing (array)
  (let ((sum 0))
    (dotimes (i 300 sum)
      (when (= i 280) (adjust-array array 300 :displaced-to (filled t 5)))
      (incf sum (aref array i)))))
;=> SUM-WHILE-DISPLACING
(sum-while-displacing (filled t 1 :adjustable t))
;=> 380
(defun sum-while-collecting (array)
  (let ((sum 0) (rubbish nil))
    (dotimes (i 300 (list sum (length rubbish)))
      (setf rubbish (make-list 2000) (aref array i) (list i))
      (incf sum (car (aref array (floor i 2)))))))
;=> SUM-WHILE-COLLECTING
(sum-while-collecting (filled t 0 :adjustable t :fill-pointer 0))
;=> (22350 2000)
(defun spell (string)
  (dotimes (i (length string) (list (char-code (char string 0)) (char-code (char string 290)) (count #\b string)))
    (setf (char string i) (if (= i 290) (code-char 955) #\b))))
;=> SPELL
(list (spell (make-string 300 :initial-element #\a)) (spell (filled 'character #\a :adjustable t)))
;=> ((98 955 299) (98 955 299))
(defun store-all (array item)
  (handler-case (dotimes (i (length array) (aref array 0)) (setf (aref array i) item)) (type-error () :refused)))
;=> STORE-ALL
(mapcar (lambda (item) (store-all (filled '(unsigned-byte 8) 0) item)) '(255 256 -1 a 1.0 0))
;=> (255 :REFUSED :REFUSED :REFUSED :REFUSED 0)
(defun flip (bits) (dotimes (i (length bits) (count 1 bits)) (setf (bit bits i) (if (zerop (mod i 3)) 1 (bit bits i)))))
;=> FLIP
(list (flip (filled 'bit 0)) (flip (make-array 200 :element-type 'bit :displaced-to (filled 'bit 0) :displaced-index-offset 61)))
;=> (100 67)
(defun diagonal (matrix size)
  (handler-case (let ((sum 0)) (dotimes (i size sum) (incf sum (aref matrix i i)))) (error () :refused)))
;=> DIAGONAL
(list (diagonal (make-array '(300 300) :initial-element 1) 300) (diagonal (make-array '(3 2) :initial-element 1) 3)
      (diagonal (make-array '(2 5) :element-type 'double-float :initial-element 1.5) 2) (diagonal #(1 2) 1)
      (diagonal (make-array '(2 2 2) :initial-element 1) 1))
;=> (300 :REFUSED 3.0 :REFUSED :REFUSED)

(class-name (defclass near () ((weight :initform 1))))
;=> NEAR
(class-name (defclass far () ((before :initform 0) (weight :initform 10))))
;=> FAR
(class-name (defclass shared () ((weight :initform 100 :allocation :class))))
;=> SHARED
(defun weigh (things)
  (let ((sum 0)) (dotimes (i 300 sum) (dolist (thing things) (incf sum (slot-value thing 'weight))))))
;=> WEIGH
(defvar *near* (make-instance 'near))
;=> *NEAR*
(weigh (list *near* (make-instance 'far) (make-instance 'shared)))
;=> 33300
(progn (defclass near () ((added :initform 7) (weight :initform 2))) (weigh (list *near* (make-instance 'near))))
;=> 900
(handler-case (weigh (list (slot-makunbound *near* 'weight))) (unbound-slot () :unbound))
;=> :UNBOUND
(progn (defgeneric worth (thing) (:method ((thing t)) 1)) nil)
;=> NIL
(defun appraise (things &optional (change #'identity))
  (let ((sum 0)) (dotimes (i 400 sum) (funcall change i) (dolist (thing things) (incf sum (worth thing))))))
;=> APPRAISE
(appraise (list (make-instance 'far) 3 'a))
;=> 1200
(appraise (list (make-instance 'far) 3 'a)
          (lambda (i)
            (when (= i 300) (eval '(defmethod worth ((thing far)) 1000)))
            (when (= i 350) (eval '(defmethod worth ((thing (eql 'a))) 1000000)))))
;=> 50101050

(defun scramble (seed)
  (dotimes (i 400 seed) (setf seed (logand (+ (* seed 6364136223846793005) (ash seed 40) 12345) #xffffffff))))
;=> SCRAMBLE
(mapcar #'scramble (list 1 -1 most-positive-fixnum (expt 2 70)))
;=> (2379248625 3137981295 3137981295 611131312)
(defun find-by-throwing (limit)
  (let ((cleaned 0))
    (list (catch 'found (dotimes (i 400) (unwind-protect (when (> i limit) (throw 'found i)) (incf cleaned))))
          (catch 'outer (catch 'inner (dotimes (i 400) (when (> i limit) (throw 'outer i)))) :never)
          cleaned)))
;=> FIND-BY-THROWING
(mapcar #'find-by-throwing '(350 0 500))
;=> ((351 351 352) (1 1 2) (NIL :NEVER 400))
(list (expt 3 39) (expt 3 40) (expt -2 63) (expt 0 0) (expt 1.5 2) (expt -1 4000000001))
;=> (4052555153018976267 12157665459056928801 -9223372036854775808 1 2.25 -1)
(let ((table (make-hash-table :test 'equalp)))
  (setf (gethash "Word" table) 1)
  (list (gethash "wORD" table) (gethash (vector #\w #\o #\R #\d) table) (gethash "words" table)))
;=> (1 1 NIL)
