;;; Generic functions, and the ways of combining their methods.

(progn (defgeneric pairing (a b) (:argument-precedence-order b a)
         (:method ((a integer) b) (cons 'left (and (next-method-p) (call-next-method))))
         (:method (a (b integer)) (cons 'right (and (next-method-p) (call-next-method)))))
       (list (pairing 1 2) (pairing 1 'x) (pairing 'x 1)))
;=> ((RIGHT LEFT) (LEFT) (RIGHT))
(progn (defmethod exactly ((x (eql 1.5))) :float) (defmethod exactly ((x (eql (expt 2 70)))) :big) (defmethod exactly (x) :other)
       (mapcar #'exactly (list 2.5 (/ 3.0 2) (expt 2 71) (expt 2 70) 2.5 1.5)))
;=> (:OTHER :FLOAT :OTHER :BIG :OTHER :FLOAT)
(progn (defmethod wide (a b (c string) d (e symbol)) :five) (defmethod wide (a b c d e) :any) (list (wide 1 2 "" 4 'e) (wide 1 2 "" 4 5) (wide 1 2 "" 4 'e)))
;=> (:FIVE :ANY :FIVE)
(handler-case (funcall 'wide 1 2) (program-error () :count))
;=> :COUNT
(progn (defmethod resets ((n integer)) (setq n 0) (call-next-method)) (defmethod resets (n) n) (resets 5))
;=> 5
(progn (defmacro pass-on () '(call-next-method)) (defmethod resets ((n ratio)) (list (pass-on))) (resets 1/2))
;=> (1/2)
(progn (defmethod resets ((n string)) (mapcar #'call-next-method '("a" "b"))) (resets ""))
;=> ("a" "b")
(progn (defgeneric keyed (x &key) (:method ((x number) &key a) a) (:method ((x integer) &key b) (list b (call-next-method)))) (keyed 1 :a 2 :b 3))
;=> (3 2)
(handler-case (keyed 1.5 :b 3) (program-error () :refused))
;=> :REFUSED
(handler-case (eval '(defmethod keyed (x y) x)) (error () :incongruent))
;=> :INCONGRUENT
(progn (defgeneric total (x) (:method-combination +) (:method + ((x integer)) 1) (:method + ((x number)) 10) (:method :around ((x (eql 0))) (- (call-next-method))))
       (list (total 5) (total 0.5) (total 0)))
;=> (11 10 -11)
(progn (defgeneric layers (x) (:method-combination list :most-specific-last) (:method list ((x cons)) 'cons) (:method list (x) t)) (list (layers '(1)) (layers 1)))
;=> ((T CONS) (T))
(progn (defgeneric first-true (x) (:method-combination or) (:method or ((x integer)) (evenp x)) (:method or (x) (values :last 2))) (list (first-true 2) (multiple-value-list (first-true 1))))
;=> (T (:LAST 2))
(define-method-combination product :operator * :identity-with-one-argument t)
;=> PRODUCT
(progn (defgeneric scale (x) (:method-combination product) (:method product ((x integer)) 3) (:method product (x) 5)) (scale 1))
;=> 15
(define-method-combination in-turn (&optional (mark :start)) ((steps (:step) :order :most-specific-last) (main () :required t))
  (:arguments subject)
  `(list ,mark ,subject ,@(mapcar (lambda (m) `(call-method ,m)) steps) (call-method ,(first main) ((make-method (list :made))))))
;=> IN-TURN
(progn (defgeneric walk (x y) (:method-combination in-turn :go) (:method :step ((x integer) y) 1) (:method :step (x y) 2) (:method (x y) (call-next-method))) (walk 7 8))
;=> (:GO 7 2 1 (:MADE))
(let ((m (find-method #'exactly '() (list (find-class t))))) (remove-method #'exactly m)
  (list (handler-case (exactly 0) (error () :none)) (progn (add-method #'exactly m) (exactly 0))))
;=> (:NONE :OTHER)
(mapcar #'method-qualifiers (compute-applicable-methods #'total '(0)))
;=> ((:AROUND) (+) (+))
(function-keywords (find-method #'keyed '() (list (find-class 'integer))))
;=> (:B) ; NIL
(progn (defgeneric fussy (x)) (defmethod no-applicable-method ((f (eql #'fussy)) &rest arguments) (cons :none arguments)) (fussy 1))
;=> (:NONE 1)
(let ((old (defgeneric grows (a) (:method (a) 1)))) (list (funcall old 0) (eq old (defgeneric grows (a b) (:method (a b) 2))) (funcall old 0 0)))
;=> (1 T 2)
(progn (defgeneric cleared (x) (:documentation "Kept.") (:method (x) 1)) (fmakunbound 'cleared) (defmethod cleared (x y) 2) (list (cleared 1 2) (documentation 'cleared 'function)))
;=> (2 NIL)
(handler-case (progn (defun plain (x) x) (eval '(defgeneric plain (x)))) (program-error () :ordinary))
;=> :ORDINARY
