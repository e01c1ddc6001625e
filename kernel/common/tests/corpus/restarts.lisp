;;; Restarts, and the rarer parts of conditions and structures.

(restart-case (invoke-restart 'add 1 2) (add (a &optional (b 0)) (values (+ a b) :added)))
;=> 3 ; :ADDED
(restart-case (values 1 2) (unused () 3))
;=> 1 ; 2
(let (log) (restart-bind ((note (lambda (x) (push x log)))) (invoke-restart 'note 1) (invoke-restart 'note 2)))
;=> (2 1)
(with-simple-restart (skip "Skip ~A." 'it) (princ (find-restart 'skip)) (invoke-restart 'skip))
;=> prints "Skip IT.", then NIL ; T
(restart-case (invoke-restart-interactively 'ask) (ask (n) :interactive (lambda () (list 5)) :report "Ask." (* n n)))
;=> 25
(restart-case (find-restart 'hidden) (hidden () :test (lambda (c) c) 1))
;=> NIL
(let ((other (make-condition 'error)))
  (handler-bind ((error (lambda (c) (invoke-restart 'tell (list (not (find-restart 'tell c)) (not (find-restart 'tell other)))))))
    (restart-case (error "Mine") (tell (x) x))))
;=> (NIL T)
(handler-case (invoke-restart 'no-such-restart) (control-error () :none))
;=> :NONE
(handler-bind ((error #'continue)) (list (cerror "Go on." "Bad ~A" 1) :after))
;=> (NIL :AFTER)
(handler-bind ((warning #'muffle-warning)) (list (warn "Quiet") :after))
;=> (NIL :AFTER)
(handler-case (warn 'error) (type-error () :not-a-warning))
;=> :NOT-A-WARNING
(let ((x 1)) (handler-bind ((type-error (lambda (c) (store-value (if (eql x 1) 2 "two") c)))) (check-type x string) x))
;=> "two"
(let ((n 0)) (handler-bind ((error (lambda (c) (incf n) (continue c)))) (assert (= n 3)) n))
;=> 3
(handler-case (funcall (symbol-function '/) 7 0) (division-by-zero (c) (list (arithmetic-error-operation c) (arithmetic-error-operands c))))
;=> (/ (7 0))
(define-condition jam (error) ((where :initarg :where :accessor place-of) (count :allocation :class :initform 0 :accessor jam-count)) (:default-initargs :where :tray))
;=> JAM
(progn (defclass printer () ((where :initform :office :reader place-of))) (mapcar #'place-of (list (make-condition 'jam) (make-instance 'printer))))
;=> (:TRAY :OFFICE)
(progn (incf (jam-count (make-condition 'jam))) (jam-count (make-condition 'jam)))
;=> 1
(progn (defmethod print-object ((c jam) stream) (format stream "Jam in ~A" (place-of c))) (princ-to-string (make-instance 'jam :where :roller)))
;=> "Jam in ROLLER"
(defstruct (link (:type list) :named (:initial-offset 1)) from (to :end))
;=> LINK
(defstruct (long-link (:type list) :named (:include link (to :far))) miles)
;=> LONG-LINK
(let ((l (make-long-link :from 1 :miles 2))) (setf (link-from l) 0) (list l (link-p l) (long-link-p (make-link)) (link-p '(1 . 2)) (long-link-miles l)))
;=> ((NIL LINK 0 :FAR LONG-LINK 2) T NIL NIL 2)
(defstruct (rgb (:type (vector (unsigned-byte 8)))) (red 0) (green 0) (blue 255))
;=> RGB
(let ((c (make-rgb :red 1))) (list c (rgb-blue (copy-rgb c)) (array-element-type c)))
;=> (#(1 0 255) 255 (UNSIGNED-BYTE 8))
(defstruct (chest (:constructor chest (width &optional depth &key ((:tall height)) &aux (volume (* width depth height))))) width (depth 2) (height 3) volume)
;=> CHEST
(list (chest 1) (chest 1 1 :tall 5))
;=> (#S(CHEST :WIDTH 1 :DEPTH 2 :HEIGHT 3 :VOLUME 6) #S(CHEST :WIDTH 1 :DEPTH 1 :HEIGHT 5 :VOLUME 5))
(progn (defstruct (animal (:conc-name an-)) name) (defstruct (bird (:include animal) (:conc-name an-)) wings) (list (an-name (make-animal :name 1)) (an-wings (make-bird :wings 2))))
;=> (1 2)
(read-from-string "#S(bird name 1 \"WINGS\" 2)")
;=> #S(BIRD :NAME 1 :WINGS 2) ; 25
(handler-case (eval '(defstruct doubled a #:a)) (program-error () :refused))
;=> :REFUSED
(progn (defstruct pea p) (pea-p (make-pea :p 5)))
;=> 5
(progn (defstruct hollow nil) (hollow-nil (make-hollow :nil 1)))
;=> 1
(progn (defmethod initialize-instance :after ((c jam) &key) (setf (place-of c) (list (place-of c)))) (place-of (make-instance 'jam)))
;=> (:TRAY)
