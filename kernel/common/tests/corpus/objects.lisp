;;; Types, structures and methods.

(list (typep 1 'integer) (typep 1/2 'ratio) (typep 1.0 'float) (typep nil 'list) (typep "a" 'sequence) (typep :a 'keyword))
;=> (T T T T T T)
(list (typep 5 '(integer 0 9)) (typep 9 '(integer 0 (9))) (typep 1 '(or string null)) (typep 'a '(member a b)) (typep 2 '(and number (satisfies evenp))))
;=> (T NIL NIL T T)
(list (typep 255 '(unsigned-byte 8)) (typep 1 '(not symbol)) (typep '(1) '(cons integer)) (typep #'car 'function))
;=> (T T T T)
(typep 1 'no-such-type)
;=> error
(progn (deftype small () '(integer 0 3)) (list (typep 3 'small) (typep 4 'small)))
;=> (T NIL)
(list (type-of 'a) (type-of '(1)) (type-of 1/2) (type-of 1.0) (type-of nil) (type-of (make-hash-table)))
;=> (SYMBOL CONS RATIO DOUBLE-FLOAT NULL HASH-TABLE)
(subtypep 'integer 'number)
;=> T ; T
(subtypep 'number 'integer)
;=> NIL ; T
(defstruct point x (y 0))
;=> POINT
(make-point :x 1)
;=> #S(POINT :X 1 :Y 0)
(let ((p (make-point :y 2))) (setf (point-x p) 5) (incf (point-y p)) (list (point-x p) (point-y p) (point-p p) (point-p 1)))
;=> (5 3 T NIL)
(let* ((a (make-point)) (b (copy-point a))) (setf (point-x b) 1) (list a b))
;=> (#S(POINT :X NIL :Y 0) #S(POINT :X 1 :Y 0))
(point-x 5)
;=> error
(make-point :z 1)
;=> error
(list (equal (make-point) (make-point)) (equalp (make-point :x 1) (make-point :x 1.0)) (vectorp (make-point)))
;=> (NIL T NIL)
(point-y (read-from-string "#S(point :x 1)"))
;=> 0
(princ (make-point :x "s"))
;=> prints "#S(POINT :X s :Y 0)", then #S(POINT :X "s" :Y 0)
(defstruct (spot (:include point (y 7))) "Has a colour." (colour 'red :type symbol))
;=> SPOT
(let ((s (make-spot :x 1))) (list s (point-x s) (spot-y s) (point-p s) (spot-p (make-point)) (type-of s) (typep s 'point)))
;=> (#S(SPOT :X 1 :Y 7 :COLOUR RED) 1 7 T NIL SPOT T)
(spot-x (make-point))
;=> error
(defstruct (span (:constructor span (low &optional high)) (:conc-name nil) (:predicate is-span)) low (high 9) (gap 1))
;=> SPAN
(list (span 1) (high (span 1 2)) (is-span (span 0)))
;=> (#S(SPAN :LOW 1 :HIGH 9 :GAP 1) 2 T)
(let ((n 0)) (defstruct ticket (number (incf n) :read-only t)) (list (make-ticket) (make-ticket)))
;=> (#S(TICKET :NUMBER 1) #S(TICKET :NUMBER 2))
(defstruct (coin (:print-function (lambda (coin stream depth) (format stream "<~Dp>" (coin-pence coin))))) pence)
;=> COIN
(list (make-coin :pence 5))
;=> (<5p>)
(progn (defmethod print-object ((s span) stream) (print-unreadable-object (s stream :type t) (princ (low s) stream))) (span 3))
;=> #<SPAN 3>
(progn (defmethod add ((a number) (b number)) (+ a b)) (defmethod add ((a list) (b list)) (append a b)) (list (add 1 2) (add '(1) nil)))
;=> (3 (1))
(add 1 '(2))
;=> error
(progn (defmethod kind (x) '(thing))
  (defmethod kind ((x integer)) (cons 'integer (call-next-method)))
  (defmethod kind ((x number)) (cons 'number (call-next-method)))
  (defmethod kind ((x (eql 0))) (cons 'zero (call-next-method)))
  (defmethod kind ((x spot)) (cons 'spot (call-next-method)))
  (defmethod kind ((x point)) (list 'point (next-method-p)))
  (mapcar #'kind (list 0 1 1.5 "s" (make-spot))))
;=> ((ZERO INTEGER NUMBER THING) (INTEGER NUMBER THING) (NUMBER THING) (THING) (SPOT POINT T))
(progn (defmethod kind ((x number)) '(changed)) (kind 1))
;=> (INTEGER CHANGED)
(progn (defmethod kind ((x symbol)) '(symbol)) (defmethod kind ((x null)) '(null)) (mapcar #'kind '(a nil)))
;=> ((SYMBOL) (NULL))
(progn (defgeneric greet (x &key) (:documentation "Says hello.") (:method ((x string) &key (end ".")) (princ x) (princ end) (values 1 2))) nil)
;=> NIL
(progn (defmethod greet :before (x &key) (princ "<")) (defmethod greet :after ((x string) &key) (princ ">")) (greet "a" :end "!"))
;=> prints "<a!>", then 1 ; 2
(progn (defmethod greet :around ((x string) &key) (list (call-next-method (string-upcase x)))) (greet "a"))
;=> prints "<A.>", then (1)
(progn (defmethod early ((x integer)) (return-from early :left) :stayed) (early 1))
;=> :LEFT
(progn (defmethod (setf label) (new (p point)) (setf (point-x p) new)) (setf (label (make-point)) 4))
;=> 4
