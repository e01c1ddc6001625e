;;; The reader and the printer.

'hello-World
;=> HELLO-WORLD
'(a . (b . (c . nil)))
;=> (A B C)
'(1 2 . 3)
;=> (1 2 . 3)
'|mixed Case|
;=> |mixed Case|
'a\b
;=> |Ab|
'(|| |.| |1| |1.5| |a:b| |#X| A#B 1+ -/ + - +.e)
;=> (|| |.| |1| |1.5| |a:b| |#X| |A#B| 1+ -/ + - +.E)
(list :key :|low| (symbol-name :key) (keywordp :k) (keywordp 'k))
;=> (:KEY :|low| "KEY" T NIL)
'(#:loose nil t ())
;=> (#:LOOSE NIL T NIL)
'(a #| one #| two |# |# b)
;=> (A B)
'(a ; to the end of the line
  b)
;=> (A B)
'('a #'b (quote) (quote a b))
;=> ('A #'B (QUOTE) (QUOTE A B))
(let ((*print-pretty* nil)) (prin1-to-string ''a))
;=> "(QUOTE A)"
(list #\a #\A #\( #\; #\Newline #\tab #\\)
;=> (#\a #\A #\( #\; #\Newline #\Tab #\\)
(list (char-code #\space) (char-code #\Rubout) (char-name #\Space) (name-char "newline"))
;=> (32 127 "Space" #\Newline)
"a \"quoted\" \\ string"
;=> "a \"quoted\" \\ string"
(princ '("text" #\c |sym| 1.5 :key))
;=> prints "(text c sym 1.5 KEY)", then ("text" #\c |sym| 1.5 :KEY)
(print 'x)
;=> prints "↵X ", then X
(progn (prin1 "a") (terpri) (fresh-line) (princ 1) (fresh-line) (write-char #\b))
;=> prints "\"a\"↵1↵b", then #\b
#(1 (2) #(3) "s")
;=> #(1 (2) #(3) "s")
#2A((1 2) (3 4))
;=> #2A((1 2) (3 4))
#0A7
;=> #0A7
(list 1/2 -6/4 4/2 +5 10. #xff #b-101 #o17 #36rz #x1/A)
;=> (1/2 -3/2 2 5 10 255 -5 15 35 1/10)
(list 1.5 .5 -0.0 1e3 1.0e7 9999999.0 0.001 0.0001 1.25e-10 1d0 123456789.125)
;=> (1.5 0.5 -0.0 1000.0 1.0e7 9999999.0 0.001 1.0e-4 1.25e-10 1.0 1.23456789125e8)
(list (/ 1.0 3) (+ 0.1 0.2) 1e300 (* 1.0 (expt 2 70)))
;=> (0.3333333333333333 0.30000000000000004 1.0e300 1.1805916207174113e21)
(list 123456789012345678901234567890)
;=> (123456789012345678901234567890)
(read-from-string "1/0")
;=> error
(read-from-string "(a b")
;=> error
(read-from-string "(a . b c)")
;=> error
(read-from-string "#\\nonsense")
;=> error
(read-from-string "foo bar")
;=> FOO ; 4
(read-from-string "(a) b")
;=> (A) ; 4
(read-from-string "" nil :none)
;=> :NONE ; 0
(read-from-string "x yy z" t nil :start 2)
;=> YY ; 5
'(#+common-lisp a #-common-lisp b #+(or) c #+(and) d #+(not common-lisp) no:such e)
;=> (A D E)
'(1 #.(+ 1 1) 3)
;=> (1 2 3)
(let ((x 1) (l '(2 3))) `(a ,x ,@l (b . ,x) ,@l))
;=> (A 1 2 3 (B . 1) 2 3)
(let ((x 1)) `#(a ,x))
;=> #(A 1)
(let ((name 'x)) (eval `(let ((x 5)) `(a ,,name))))
;=> (A 5)
(let ((list '(#1=(a) #1#))) (eq (first list) (second list)))
;=> T
(let ((*print-circle* t) (ring (list 1 2 3))) (setf (cdddr ring) ring) (prin1-to-string ring))
;=> "#1=(1 2 3 . #1#)"
(let ((*print-circle* t) (part (list 1))) (prin1-to-string (list part part (vector part))))
;=> "(#1=(1) #1# #(#1#))"
(let ((*print-circle* t)) (prin1-to-string '#1=(a #1# b)))
;=> "#1=(A #1# B)"
(let ((*print-length* 2)) (prin1-to-string '(1 #(1 2 3) 3)))
;=> "(1 #(1 2 ...) ...)"
(let ((*print-level* 2)) (prin1-to-string '(1 (2 (3 (4))))))
;=> "(1 (2 #))"
(let ((*print-case* :downcase)) (prin1-to-string '(foo :bar)))
;=> "(foo :bar)"
(list (write-to-string 255 :base 16) (write-to-string "a" :escape nil) (princ-to-string 'a))
;=> ("FF" "a" "A")
(list '/ '< '>= '= (symbol-name '<=) (eq '< (intern "<")))
;=> (/ < >= = "<=" T)
(list (symbol-name nil) (intern "NIL") (eq 'cl:car 'car))
;=> ("NIL" NIL T)
(with-input-from-string (s "12 (a b) line
  next") (list (read s) (read s) (read-line s) (read-line s) (read-line s nil :end)))
;=> (12 (A B) "line" "  next" :END)
(with-input-from-string (s "ab") (list (peek-char nil s) (read-char s) (read-char s) (read-char s nil)))
;=> (#\a #\a #\b NIL)
(with-input-from-string (s "  x") (peek-char t s) (unread-char (read-char s) s) (read-line s))
;=> "x" ; T
(with-input-from-string (*standard-input* "7") (read))
;=> 7
(with-output-to-string (s) (write-string "abc" s :start 1) (write-line "d" s) (prin1 'e s))
;=> "bcd↵E"
(with-output-to-string (*standard-output*) (princ 1) (format t "~A" 2))
;=> "12"
(let ((s (make-string-output-stream))) (princ 1 s) (list (get-output-stream-string s) (get-output-stream-string s)))
;=> ("1" "")
(handler-case (read-from-string "") (end-of-file () :end))
;=> :END

(let ((name (make-symbol "A"))) (write-to-string (list name name) :circle t))
;=> "(#1=#:A #1#)"
(write-to-string (read-from-string "#1=#(1 #1#)") :circle t)
;=> "#1=#(1 #1#)"
(symbol-name (make-symbol "t"))
;=> "t"
