;;; The reader and readtables.

(defmacro with-own-syntax (&body body) `(let ((*readtable* (copy-readtable nil))) ,@body))
;=> WITH-OWN-SYNTAX
(with-own-syntax (set-macro-character #\! (lambda (stream c) (list c (read stream t nil t)))) (read-from-string "(a!b !(c))"))
;=> (A (#\! B) (#\! (C))) ; 10
(with-own-syntax (set-macro-character #\! (constantly 1) t) (read-from-string "(a!b !)"))
;=> (A!B 1) ; 7
(with-own-syntax (set-macro-character #\% (lambda (stream c) (declare (ignore c)) (read-line stream) (values))) (read-from-string (format nil "(a % b~% c)")))
;=> (A C) ; 10
(with-own-syntax (set-macro-character #\[ (lambda (stream c) (declare (ignore c)) (coerce (read-delimited-list #\] stream t) 'vector))) (set-macro-character #\] (get-macro-character #\))) (read-from-string "(#1=(x) [a [b] #1# #+(or) c])"))
;=> ((X) #(A #(B) (X))) ; 29
(with-own-syntax (set-macro-character #\λ (constantly 'lambda)) (read-from-string "(λx)"))
;=> (LAMBDA X) ; 4
(with-own-syntax (set-dispatch-macro-character #\# #\? (lambda (stream c n) (list c n (read stream t nil t)))) (read-from-string "(#?a #12?b #'c)"))
;=> ((#\? NIL A) (#\? 12 B) #'C) ; 15
(with-own-syntax (make-dispatch-macro-character #\$) (set-dispatch-macro-character #\$ #\h (get-dispatch-macro-character #\# #\x)) (read-from-string "$Hff"))
;=> 255 ; 4
(with-own-syntax (set-macro-character #\^ (lambda (stream c) (declare (ignore c)) (read stream t nil t))) (eval (read-from-string "`(a ^,(+ 1 2))")))
;=> (A 3)
(with-own-syntax (set-syntax-from-char #\~ #\") (set-syntax-from-char #\, #\Space) (set-syntax-from-char #\; #\a) (let ((list (read-from-string "(~a b~,1,x;y)"))) (list (first list) (second list) (symbol-name (third list)))))
;=> ("a b" 1 "X;Y")
(with-own-syntax (let ((copy (copy-readtable))) (set-macro-character #\! #'list) (list (get-macro-character #\! copy) (nth-value 1 (get-macro-character #\#)))))
;=> (NIL T)
(with-own-syntax (let ((standard (get-macro-character #\"))) (set-macro-character #\" (lambda (stream c) (list (funcall standard stream c))))) (read-from-string "\"a\" b"))
;=> ("a") ; 4
(loop for mode in '(:upcase :downcase :preserve :invert) collect (with-own-syntax (setf (readtable-case *readtable*) mode) (mapcar #'symbol-name (read-from-string "(#:ab #:AB #:aB #:a\\B)"))))
;=> (("AB" "AB" "AB" "AB") ("ab" "ab" "ab" "aB") ("ab" "AB" "aB" "aB") ("AB" "ab" "aB" "AB"))
(let ((*read-base* 16)) (read-from-string "(ff 10. 1/a 1.5 1e1 fg)"))
;=> (255 10 1/10 1.5 481 FG) ; 23
(let ((*read-base* 2)) (mapcar #'numberp (read-from-string "(1 12 1.0)")))
;=> (T NIL T)
(let ((*read-suppress* t)) (read-from-string "(no:such #\\nonsense #3(a b c d) #.(error \"\") . . 1/0) x"))
;=> NIL ; 54
(read-from-string "(#+(or) #+(and) a b #-(and) #1=c #+common-lisp d #+(not (or)) e)")
;=> (B D E) ; 64
(read-from-string "(#+(or) #+(or) a b c)")
;=> (C) ; 21
(list (multiple-value-list (read-from-string "ab cd")) (multiple-value-list (read-from-string "ab cd" t nil :preserve-whitespace t)))
;=> ((AB 3) (AB 2))
(multiple-value-list (read-from-string "é 12345" t nil :start 2 :end 5))
;=> (123 5)
(let ((text (format nil "~{~D ~}" (loop for n below 500 collect n))) (at 0)) (loop repeat 500 sum (multiple-value-bind (n next) (read-from-string text t nil :start at) (setq at next) n)))
;=> 124750
(multiple-value-bind (list end) (read-from-string (format nil "(~{~D ~}) x" (loop for n below 500 collect n))) (list (length list) end))
;=> (500 1893)
(with-input-from-string (stream "a b") (list (read-preserving-whitespace stream) (char-code (read-char stream))))
;=> (A 32)
(let ((stream (make-concatenated-stream (make-string-input-stream "(a b") (make-string-input-stream "c) d;")))) (list (read stream) (read stream) (read-char stream)))
;=> ((A BC) D #\;)
(read-from-string "(#3(a b) #*101 #4*10 #0() #C(1 2) #3r12 #b-1/10 1.e2 +.5 1. #2A((1) (2)))")
;=> (#(A B B) #*101 #*1000 #() #C(1 2) 5 -1/2 100.0 0.5 1 #2A((1) (2))) ; 73
(pathname-type (read-from-string "#P\"notes.txt\""))
;=> "txt"
(let ((vector (read-from-string "#1=#(a #2=(#1# . #2#))"))) (list (eq vector (car (svref vector 1))) (eq (svref vector 1) (cdr (svref vector 1)))))
;=> (T T)
(loop for text in '(")" ",a" "..." "a:b:c" "#:a:b" "#2(a b c)" "#*12" "#<x>" "(#1=a #1=b)" "#37r1" "')") collect (handler-case (read-from-string text) (reader-error () t)))
;=> (T T T T T T T T T T T)
(loop for text in '("(" "#" "\\" "|a" "\"a" "#|" "'" "#+a") collect (handler-case (read-from-string text nil) (end-of-file () t)))
;=> (T T T T T T T T)
(with-input-from-string (stream "#<") (handler-case (read stream) (reader-error (c) (streamp (stream-error-stream c)))))
;=> T
(let ((b (list 1 2))) (list `(a ,.(copy-list b) . ,b) `#(a ,@b) `(,@b . c)))
;=> ((A 1 2 1 2) #(A 1 2) (1 2 . C))
(let ((names '((+ 1 2) (list 4)))) (eval ``(a ,,@names ,@',names)))
;=> (A 3 (4) (+ 1 2) (LIST 4))
(let ((*read-base* 8) (*print-case* :downcase)) (with-standard-io-syntax (list *read-base* *print-case* *print-readably* (package-name *package*))))
;=> (10 :UPCASE T "COMMON-LISP-USER")
(let ((b 1)) (mapcar #'symbol-name `(a |,| b)))
;=> ("A" "," "B")
(let ((form (let ((*print-pretty* nil)) (prin1-to-string '(let ((b '(2)) (@c 3)) `(1 , @c . ,b)))))) (eval (read-from-string form)))
;=> (1 3 2)
(with-own-syntax (let ((sharp (get-macro-character #\#))) (set-macro-character #\# (lambda (stream c) (list (funcall sharp stream c))) t)) (read-from-string "#xff"))
;=> (255) ; 4
