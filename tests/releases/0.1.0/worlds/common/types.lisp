;;; Structures, conditions, types and methods.

(defstruct point x (y 0))
(defstruct (pixel (:include point (y 9))) (colour :black :read-only t))
(defstruct (span (:constructor span (from &optional (to (1+ from))))
                 (:constructor make-span)
                 (:conc-name nil)
                 (:predicate is-span)
                 (:copier clone-span))
  from
  to)
(defstruct (coin (:print-function (lambda (coin stream depth)
                                    (declare (ignore depth))
                                    (format stream "<~Dp>" (coin-pence coin)))))
  pence)
(defun print-note (note stream) (format stream "<£~D>" (note-pounds note)))
(defstruct (note (:print-object print-note)) pounds)
(defstruct link next (serial (incf *depth*)))
(defstruct nothing)
(defmethod print-object ((nothing nothing) stream) (write-string "<nothing>" stream))

(defparameter *point* (make-point :x 1 :y 2))
(defparameter *pixel* (make-pixel :x 3 :colour :red))
(defparameter *others* (list (span 4) (make-coin :pence 5) (make-note :pounds 10) (make-nothing)))
(defparameter *link* (let ((link (make-link))) (setf (link-next link) link)))
(setf (gethash *point* *eq*) 'point
      (gethash (list *point*) *equal*) 'point
      (gethash (make-point :x "Key" :y 1) *equalp*) 'point)

;; An instance that has outlived its definition.
(defstruct draft title)
(defparameter *old-draft* (make-draft :title "first"))
(defstruct draft title pages)

(define-condition late (error)
  ((by :initarg :by :initarg :minutes :initform (* 2 5) :reader late-by)
   (excuse :initarg :excuse :initform nil :accessor excuse))
  (:report (lambda (condition stream) (format stream "late by ~D" (late-by condition)))))
(define-condition noisy (warning) () (:report "too loud"))
(define-condition very-late (late noisy) ((days :initarg :days :reader days)))
(defun report-odd (condition stream) (declare (ignore condition)) (write-string "odd" stream))
(define-condition odd () () (:report report-odd))
(define-condition bad-input (simple-error) ())

(defparameter *late* (make-condition 'very-late :by 3 :days 1))
(defparameter *caught*
  (mapcar (lambda (form) (handler-case (eval form) (condition (condition) condition)))
          '((error "~D apples" 3) (warn "~A!" 'careful) (signal "plain") (check-type *depth* string)
            (ecase 1 (2)) (car 1) (/ 1 0) never-set (never-defined) (read-from-string "")
            (open "no such file") (throw 'nowhere 1) (car) (parse-integer "x"))))

(deftype digit () '(integer 0 9))
(deftype below (limit &optional (least 0)) `(integer ,least (,limit)))

(defgeneric kind (x)
  (:documentation "Names the classes of x.")
  (:method (x) (declare (ignore x)) '(t)))
(macrolet ((for-classes (&rest classes)
             `(progn ,@(loop for class in classes
                             collect `(defmethod kind ((x ,class))
                                        (cons ',class (call-next-method)))))))
  (for-classes number integer ratio float symbol cons list string vector array sequence character
               hash-table function point pixel error late))
(defmethod kind ((x (eql :special))) (cons :special (call-next-method)))
(defmethod kind ((x (eql 7))) (cons 7 (call-next-method)))

(defvar *log* nil)
(defmethod meet ((a point) (b point) &key (times 1)) (push 'points *log*) (values times :more))
(defmethod meet ((a pixel) b &key times) (declare (ignore times)) (push 'pixel *log*) (call-next-method))
(defmethod meet :before ((a point) b &key times) (declare (ignore b times)) (push 'before *log*))
(defmethod meet :after ((a point) b &key times) (declare (ignore b times)) (push 'after *log*))
(defmethod meet :around ((a pixel) b &key times)
  (declare (ignore times))
  (push (next-method-p) *log*)
  (call-next-method a b :times 5))
(defmethod (setf corner) (value (point point)) (setf (point-x point) value))

;; A closure that holds the methods which were still to run.
(defmethod postponed ((x integer)) (* 2 x))
(defmethod postponed :before ((x integer)) (push 'postponed *log*))
(defmethod postponed :around ((x integer)) (lambda () (call-next-method)))
(defparameter *postponed* (postponed 21))
