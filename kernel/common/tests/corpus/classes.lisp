;;; Classes, slots, initialization and redefinition.

(progn (defclass shape () ((name :initarg :name :initarg :title :initform "shape" :accessor shape-name)
                           (made :allocation :class :initform 0 :accessor shapes-made)))
       (defclass coloured () ((colour :initarg :colour :reader colour-of)) (:default-initargs :colour :red))
       (defclass disc (coloured shape) ((radius :initarg :radius) (name :initform "disc")) (:documentation "Round."))
       (class-name (find-class 'disc)))
;=> DISC
(let ((d (make-instance 'disc :radius 2))) (list (shape-name d) (colour-of d) (slot-value d 'radius) (type-of d) (typep d 'shape) (typep d (find-class 'coloured))))
;=> ("disc" :RED 2 DISC T T)
(shape-name (make-instance 'disc :title "first" :name "second"))
;=> "first"
(handler-case (make-instance 'disc :weight 1) (program-error () :refused))
;=> :REFUSED
(shape-name (make-instance 'disc :weight 1 :allow-other-keys t))
;=> "disc"
(progn (setf (shapes-made (make-instance 'disc)) 5) (shapes-made (make-instance 'shape)))
;=> 5
(let ((d (make-instance 'disc))) (list (slot-boundp d 'radius) (slot-exists-p d 'radius) (slot-exists-p d 'side) (slot-boundp (slot-makunbound d 'name) 'name)))
;=> (NIL T NIL NIL)
(handler-case (colour-of (slot-makunbound (make-instance 'disc) 'colour)) (unbound-slot (c) (list (cell-error-name c) (type-of (unbound-slot-instance c)))))
;=> (COLOUR DISC)
(handler-bind ((unbound-slot (lambda (c) (use-value 7 c)))) (slot-value (make-instance 'disc) 'radius))
;=> 7
(let ((d (make-instance 'disc :radius 1))) (with-slots (radius (label name)) d (incf radius) (setq label "big") (list radius (shape-name d))))
;=> (2 "big")
(with-accessors ((name shape-name)) (make-instance 'shape) (setf name "other") name)
;=> "other"
(list (equalp (make-instance 'shape) (make-instance 'shape)) (subtypep 'disc 'shape) (subtypep 'shape 'disc) (documentation 'disc 'type))
;=> (NIL T NIL "Round.")
(progn (defmethod initialize-instance :after ((d disc) &key diameter) (when diameter (setf (slot-value d 'radius) (/ diameter 2))))
       (slot-value (make-instance 'disc :diameter 6) 'radius))
;=> 3
(shape-name (reinitialize-instance (make-instance 'disc) :name "again"))
;=> "again"
(progn (defclass lazy () (square (side :initarg :side)))
       (defmethod slot-unbound (class (x lazy) (name (eql 'square))) (setf (slot-value x name) (expt (slot-value x 'side) 2)))
       (defmethod slot-missing (class (x lazy) name operation &optional value) (list name operation value))
       (let ((x (make-instance 'lazy :side 3))) (list (slot-value x 'square) (slot-value x 'cube))))
;=> (9 (CUBE SLOT-VALUE NIL))
(progn (defclass calf (cow) ()) (handler-case (make-instance 'calf) (error () :too-soon)))
;=> :TOO-SOON
(progn (defclass cow () ((legs :initform 4))) (slot-value (make-instance 'calf) 'legs))
;=> 4
(progn (defclass peg () ((x :initarg :x :accessor peg-x) (y :initarg :y)))
       (defparameter *peg* (make-instance 'peg :x 1 :y 2))
       (peg-x *peg*))
;=> 1
(progn (defclass peg () ((z :initform 9) (was) (x :accessor peg-x)))
       (defmethod update-instance-for-redefined-class :after ((p peg) added gone values &key) (setf (slot-value p 'was) (list (sort (copy-list added) #'string<) gone values)))
       (list (peg-x *peg*) (slot-value *peg* 'z) (slot-value *peg* 'was)))
;=> (1 9 ((WAS Z) (Y) (Y 2)))
(progn (defclass square (shape) ((side :initarg :side)))
       (defmethod update-instance-for-different-class :after ((old disc) (new square) &key) (setf (slot-value new 'side) (* 2 (slot-value old 'radius))))
       (let ((d (make-instance 'disc :radius 2))) (list (eq d (change-class d 'square)) (type-of d) (shape-name d) (slot-value d 'side))))
;=> (T SQUARE "disc" 4)
(handler-case (progn (eval '(defclass muddle (shape disc) ())) (make-instance 'muddle)) (error () :no-order))
;=> :NO-ORDER
(handler-case (eval '(defclass twice () (a a))) (program-error () :refused))
;=> :REFUSED
(mapcar (lambda (x) (class-name (class-of x))) (list nil 'a :k '(1) 1/2 #\a (make-hash-table) (make-condition 'warning) (find-class 'disc) #'shape-name))
;=> (NULL SYMBOL SYMBOL CONS RATIO CHARACTER HASH-TABLE WARNING STANDARD-CLASS STANDARD-GENERIC-FUNCTION)
(list (typep #'print-object 'generic-function) (typep #'car 'generic-function) (find-class 'no-such-class nil))
;=> (T NIL NIL)
(progn (setf (find-class 'round-thing) (find-class 'disc)) (list (type-of (make-instance 'round-thing)) (typep (make-instance 'disc) 'round-thing)))
;=> (DISC T)
(progn (defmethod print-object ((s square) stream) (print-unreadable-object (s stream :type t) (princ (shape-name s) stream))) (list (make-instance 'square)))
;=> (#<SQUARE shape>)
(let ((old (make-instance 'disc :radius 4)))
  (multiple-value-bind (make fill) (make-load-form-saving-slots old :slot-names '(radius))
    (let ((new (eval make))) (eval (subst new old fill)) (list (slot-value new 'radius) (slot-boundp new 'name)))))
;=> (4 NIL)
(progn (defun explained () "First." 1) (list (documentation #'explained t) (setf (documentation 'explained 'function) "Second.") (documentation #'explained 'function)))
;=> ("First." "Second." "Second.")
