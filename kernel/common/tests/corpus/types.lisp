;;; Type specifiers, subtypep and coerce.

(mapcar (lambda (x) (typep x '(integer (0) 3))) '(0 1 3 4 1.0 a))
;=> (NIL T T NIL NIL NIL)
(mapcar (lambda (type) (typep 255 type)) '((unsigned-byte 8) (signed-byte 8) (mod 255) (real 255 255) (float) (eql 255) bit))
;=> (T NIL NIL T NIL T NIL)
(mapcar (lambda (x) (typep x '(cons symbol (cons * null)))) '((a b) (a) (1 2) (a b c) nil))
;=> (T NIL NIL NIL NIL)
(mapcar (lambda (x) (typep x '(and list (not null) (satisfies identity)))) '(nil (1) (1 2) 3))
;=> (NIL T T NIL)
(mapcar (lambda (type) (typep (make-array '(2 3)) type)) '((array t 2) (array * (2 *)) (array t (3 2)) vector (simple-array bit) (array t 1)))
;=> (T T NIL NIL NIL NIL)
(mapcar (lambda (type) (typep "abc" type)) '((string 3) (string 2) (vector character) (vector t) simple-vector sequence))
;=> (T NIL T NIL NIL T)
(list (typep #*101 '(simple-bit-vector 3)) (typep (make-array 2 :element-type '(mod 200)) '(vector (unsigned-byte 8))))
;=> (T T)
(list (typep (make-array 2 :fill-pointer 1) 'simple-array) (typep (make-array 2 :fill-pointer 1) '(vector t 2)))
;=> (NIL T)
(list (typep #\a 'standard-char) (typep #\Tab 'standard-char) (typep :a 'keyword) (typep 'a 'keyword) (typep 1 nil))
;=> (T NIL T NIL NIL)
(let ((count 0)) (list (typep (incf count) '(or string symbol integer)) count))
;=> (T 1)
(handler-case (typep 1 (list 'no-such-type-at-all)) (error () :refused))
;=> :REFUSED
(progn (deftype corpus-row (&optional type (size 2)) `(array ,type (,size))) (list (typep #(1 2) 'corpus-row) (typep "ab" '(corpus-row t)) (typep "abc" '(corpus-row * 3))))
;=> (T NIL T)
(progn (deftype corpus-whole (&whole all &key low) (if (cdr all) `(integer ,low) 'symbol)) (list (typep 1 '(corpus-whole :low 2)) (typep 'a '(corpus-whole))))
;=> (NIL T)
(progn (deftype corpus-early () (return-from corpus-early 'bit)) (typep 1 'corpus-early))
;=> T
(subtypep '(integer 0 5) '(or (integer 0 2) (member 3 4 5)))
;=> T ; T
(subtypep '(rational 0 5) '(or (rational 0 2) (rational 3 5)))
;=> NIL ; T
(subtypep '(integer (0) (1)) nil)
;=> T ; T
(subtypep '(real 0 1) '(or (rational 0 1) (float 0.0 1.0)))
;=> T ; T
(subtypep '(float 0.0 1.0) '(float 0.0 (1.0)))
;=> NIL ; T
(subtypep 'integer '(or fixnum bignum))
;=> T ; T
(subtypep '(and ratio integer) nil)
;=> T ; T
(subtypep '(cons (or symbol bit) t) '(or (cons symbol) (cons integer)))
;=> T ; T
(subtypep '(cons nil t) 'string)
;=> T ; T
(subtypep '(cons integer symbol) '(cons fixnum symbol))
;=> NIL ; T
(subtypep '(not list) 'atom)
;=> T ; T
(subtypep '(and symbol list) 'null)
;=> T ; T
(subtypep '(member 1 :a "b") '(or number keyword string))
;=> T ; T
(values (subtypep 'keyword '(member :a :b)))
;=> NIL
(subtypep 'simple-string 'sequence)
;=> T ; T
(subtypep '(array t (2 *)) '(array t 2))
;=> T ; T
(subtypep '(and (array t (2 *)) (array t (* 3))) '(array t (2 3)))
;=> T ; T
(subtypep 'vector 'simple-array)
;=> NIL ; T
(subtypep '(vector bit) '(vector t))
;=> NIL ; T
(subtypep '(and integer (satisfies evenp)) 'number)
;=> T ; T
(subtypep '(satisfies corpus-unknown) 'number)
;=> NIL ; NIL
(subtypep '(and cons (satisfies corpus-unknown)) '(satisfies corpus-unknown))
;=> T ; T
(subtypep 'division-by-zero '(and error (not string)))
;=> T ; T
(subtypep 'error 'warning)
;=> NIL ; T
(subtypep 'file-stream 'stream)
;=> T ; T
(subtypep '(complex double-float) 'number)
;=> T ; T
(subtypep 'number 'real)
;=> NIL ; T
(mapcar (lambda (x) (typep x (type-of x))) (list 1 #*1 "a" (make-array '(1 1) :element-type 'bit) #'car *standard-output* #\a))
;=> (T T T T T T T)
(list (coerce '(1 0) 'bit-vector) (coerce "ab" 'list) (coerce '(#\a) '(vector character 1)) (coerce #(1) '(cons integer)))
;=> (#*10 (#\a #\b) "a" (1))
(list (coerce 1/2 'double-float) (coerce "a" 'character) (coerce 1 'complex) (coerce 1.0 'complex) (coerce 1 '(complex double-float)))
;=> (0.5 #\a 1 #C(1.0 0.0) #C(1.0 0.0))
(funcall (coerce '(lambda (x) (* x x)) 'function) 3)
;=> 9
(handler-case (length (coerce (read-from-string "(1 2)") (list 'vector t 3))) (type-error () :refused))
;=> :REFUSED
(handler-case (coerce (read-from-string "1.5") 'integer) (type-error () :refused))
;=> :REFUSED
