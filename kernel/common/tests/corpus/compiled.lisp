;;; The edges of the cases that compiled code deals with by itself.

(defun refusal (thunk) (handler-case (funcall thunk) (type-error () :type) (program-error () :program)))
;=> REFUSAL
(defun spread-out (a &optional b c &rest more) (list a b c more))
;=> SPREAD-OUT
(defun spread-counts () (loop for n from 1 to 10 collect (apply #'spread-out (loop for i below n collect i))))
;=> SPREAD-COUNTS
(spread-counts)
;=> ((0 NIL NIL NIL) (0 1 NIL NIL) (0 1 2 NIL) (0 1 2 (3)) (0 1 2 (3 4)) (0 1 2 (3 4 5)) (0 1 2 (3 4 5 6)) (0 1 2 (3 4 5 6 7)) (0 1 2 (3 4 5 6 7 8)) (0 1 2 (3 4 5 6 7 8 9)))
(defun up-to-two (&optional a b) (list a b))
;=> UP-TO-TWO
(defun counts-for-two () (loop for n below 4 collect (refusal (lambda () (apply #'up-to-two (make-list n :initial-element n))))))
;=> COUNTS-FOR-TWO
(counts-for-two)
;=> ((NIL NIL) (1 NIL) (2 2) :PROGRAM)
(defun with-keys (&key (a 1) (b 2 has-b)) (list a b has-b))
;=> WITH-KEYS
(defun keyed-calls (lists) (mapcar (lambda (list) (refusal (lambda () (apply #'with-keys list)))) lists))
;=> KEYED-CALLS
(keyed-calls '(() (:b nil) (:a :b :b :a) (:a 3 :a 4) (:c 1) (:c 1 :allow-other-keys t) (:a)))
;=> ((1 2 NIL) (1 NIL T) (:B :A T) (3 2 NIL) :PROGRAM (1 2 NIL) :PROGRAM)
(defun shapes (lists) (mapcar (lambda (list) (handler-case (destructuring-bind (a b &optional c) list (list c b a)) (error () :no))) lists))
;=> SHAPES
(shapes '(() (1) (1 2) (1 2 3) (1 2 3 4) (1 2 . 3)))
;=> (:NO :NO (NIL 2 1) (3 2 1) :NO :NO)
(defun word-operations (a b) (list (logand a b) (logior a b) (logxor a b) (+ a b) (* a b) (ash a -7) (mod a b) (rem a b)))
;=> WORD-OPERATIONS
(defun all-word-operations (numbers) (loop for a in numbers sum (loop for b in numbers for weight from 1 sum (* weight (reduce #'+ (word-operations a b))))))
;=> ALL-WORD-OPERATIONS
(all-word-operations (list 1 -1 (1- (expt 2 60)) (expt 2 60) (- (expt 2 60)) (expt 2 63) (1- (expt 2 64)) (expt 2 64) (- (expt 2 63)) (1+ (expt 2 100))))
;=> 16069380443390805652686518189261032715254410892383360064159401
(eql (car (word-operations (1+ (expt 2 63)) 3)) 1)
;=> T
(defun bytes-of (n) (list (ldb (byte 8 0) n) (ldb (byte 4 62) n) (ldb (byte 64 0) n) (ldb (byte 0 3) n)))
;=> BYTES-OF
(mapcar #'bytes-of (list 258 -1 (1- (expt 2 65))))
;=> ((2 0 258 0) (255 15 18446744073709551615 0) (255 7 18446744073709551615 0))
(defun ratio-sums (numbers) (loop for a in numbers sum (loop for b in numbers sum (+ (* a b) (/ a b) (- a b)))))
;=> RATIO-SUMS
(ratio-sums (list 1/3 -7/1024 (/ (1- (expt 2 59)) 6) (/ -12 (1+ (expt 2 59))) (expt 2 40) (/ (expt 3 30) (expt 2 50))))
;=> 179483228610946210999769160127839795398954213367593033364339700457582754591944971275926331117115936512563214281832438919889897302745/38886778924137377587184548105121274233265253651778561484919427128296542037071756774622707060834304
(defun so-many (n) (values-list (loop for i below n collect (1+ i))))
;=> SO-MANY
(defun first-four (n) (multiple-value-bind (a b c d) (so-many n) (list a b c d (nth-value 1 (so-many n)))))
;=> FIRST-FOUR
(mapcar #'first-four '(0 1 2 5))
;=> ((NIL NIL NIL NIL NIL) (1 NIL NIL NIL NIL) (1 2 NIL NIL 2) (1 2 3 4 2))
(defun held-values (n) (multiple-value-bind (a b) (values n (incf n)) (incf n) (list a b n)))
;=> HELD-VALUES
(held-values 1)
;=> (1 2 3)
(defstruct rung-a a)
;=> RUNG-A
(defstruct (rung-b (:include rung-a)) b)
;=> RUNG-B
(defstruct (rung-c (:include rung-b)) c)
;=> RUNG-C
(defun climb (x) (refusal (lambda () (list (rung-a-a x) (setf (rung-b-b x) 5) (rung-b-b x) (rung-c-p x)))))
;=> CLIMB
(mapcar #'climb (list (make-rung-a) (make-rung-b :a 1) (make-rung-c :a 2) 3 "text" '(1) (vector 1 2 3) (make-array '(1 1))))
;=> (:TYPE (1 5 5 NIL) (2 5 5 T) :TYPE :TYPE :TYPE :TYPE :TYPE)
(defun letters-of (string) (loop for c across string collect (list (alpha-char-p c) (char-code (char-upcase c)) (char-code (char-downcase c)) (eql c (code-char (char-code c))))))
;=> LETTERS-OF
(letters-of "@AZ[`az{é")
;=> ((NIL 64 64 T) (T 65 97 T) (T 90 122 T) (NIL 91 91 T) (NIL 96 96 T) (T 65 97 T) (T 90 122 T) (NIL 123 123 T) (T 201 233 T))
(defun each-element (vector) (loop for i from -1 to 2 collect (handler-case (aref vector i) (error () :no))))
;=> EACH-ELEMENT
(mapcar #'each-element (loop for (type item) in '((t a) (bit 1) ((unsigned-byte 8) 255) ((unsigned-byte 16) 65535) ((unsigned-byte 32) 4294967295) (double-float 0.5d0) (character #\a)) collect (make-array 2 :element-type type :initial-element item) collect (make-array 2 :element-type type :initial-element item :fill-pointer 1)))
;=> ((:NO A A :NO) (:NO A A :NO) (:NO 1 1 :NO) (:NO 1 1 :NO) (:NO 255 255 :NO) (:NO 255 255 :NO) (:NO 65535 65535 :NO) (:NO 65535 65535 :NO) (:NO 4294967295 4294967295 :NO) (:NO 4294967295 4294967295 :NO) (:NO 0.5 0.5 :NO) (:NO 0.5 0.5 :NO) (:NO #\a #\a :NO) (:NO #\a #\a :NO))
(class-name (defclass parcel () ((weight :initarg :weight :initarg :mass :initform 1) (label :initarg :label))))
;=> PARCEL
(defun parcels () (loop repeat 200 for all = (list (make-instance 'parcel) (make-instance 'parcel :mass 2 :weight 3) (make-instance 'parcel :label 4 :weight 5)) finally (return (mapcar (lambda (p) (list (slot-value p 'weight) (slot-boundp p 'label))) all))))
;=> PARCELS
(parcels)
;=> ((1 NIL) (2 NIL) (5 T))
