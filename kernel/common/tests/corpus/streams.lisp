;;; Streams of strings, and streams that are made of others.

(defun from (text) (make-string-input-stream text))
;=> FROM
(list (streamp *standard-output*) (streamp t) (typep (from "") 'string-stream) (output-stream-p (from "")))
;=> (T NIL T NIL)
(let (index) (list (with-input-from-string (s "ab cd ef" :start 3 :index index) (read-char s)) index))
;=> (#\c 4)
(let ((s (from "abc"))) (read-line s) (list (file-position s) (and (file-position s 1) t) (read-char s)))
;=> (3 T #\b)
(let ((text (make-array 0 :element-type 'character :fill-pointer 0 :adjustable t))) (list (with-output-to-string (s text) (format s "~A~&~&x" 1) :done) (length text)))
;=> (:DONE 3)
(let ((s (make-string-output-stream))) (close s) (open-stream-p s))
;=> NIL
(handler-case (read-char (from "")) (end-of-file (e) (streamp (stream-error-stream e))))
;=> T
(let ((s (from "  a b"))) (list (peek-char t s) (peek-char #\b s) (read-char-no-hang s) (read-char-no-hang s nil :end) (listen s)))
;=> (#\a #\b #\b :END NIL)
(with-output-to-string (a) (let ((all (make-broadcast-stream a a))) (prin1 '(1 2) all)))
;=> "(1 2)(1 2)"
(let ((none (make-broadcast-stream))) (print 1 none) (list (stream-element-type none) (file-length none) (fresh-line none)))
;=> (T 0 NIL)
(let ((s (make-concatenated-stream (from "(a ") (from "") (from "b) c")))) (list (read s) (read-line s) (read-char s nil :end)))
;=> ((A B) "c" :END)
(make-concatenated-stream (make-string-output-stream))
;=> error
(with-output-to-string (out) (let ((s (make-echo-stream (from "abc") out))) (unread-char (read-char s) s) (read-char s) (read-char s) (peek-char nil s)))
;=> "ab"
(with-output-to-string (out) (let ((s (make-two-way-stream (from "12 ") out))) (princ (1+ (read s)) s)))
;=> "13"
(defvar *synonym-target*)
;=> *SYNONYM-TARGET*
(let ((s (make-synonym-stream '*synonym-target*))) (list (with-output-to-string (*synonym-target*) (princ 1 s)) (let ((*synonym-target* (from "x"))) (read-char s))))
;=> ("1" #\x)
(let* ((inner (from "a")) (s (make-concatenated-stream inner))) (close s) (list (open-stream-p s) (open-stream-p inner)))
;=> (NIL T)
(write-char #\a (from ""))
;=> error
(with-output-to-string (out) (let ((*terminal-io* (make-two-way-stream (from "") out))) (write-line "hello" t :end 2)))
;=> "he↵"
(let ((*query-io* (make-two-way-stream (from (format nil "what~%n~%")) (make-broadcast-stream)))) (y-or-n-p "Again?"))
;=> NIL
(let ((items (list 1 2 3))) (list (read-sequence items (from "ab") :start 1) items))
;=> (3 (1 #\a #\b))
(with-output-to-string (s) (write-sequence '(#\a #\b #\c) s :start 1))
;=> "bc"
(defun traced-double (n) (* 2 n))
;=> TRACED-DOUBLE
(progn (trace traced-double) (prog1 (list (trace) (plusp (length (with-output-to-string (*trace-output*) (traced-double 1))))) (untrace)))
;=> ((TRACED-DOUBLE) T)
(remove-if-not (lambda (name) (eq (symbol-package name) (find-package :cl))) (apropos-list "synonym"))
;=> (MAKE-SYNONYM-STREAM SYNONYM-STREAM SYNONYM-STREAM-SYMBOL)
(defstruct described size)
;=> DESCRIBED
(progn (defmethod describe-object ((x described) stream) (format stream "a thing of size ~D" (described-size x))) nil)
;=> NIL
(and (search "a thing of size 3" (with-output-to-string (s) (describe (make-described :size 3) s))) t)
;=> T
(let ((*readtable* (copy-readtable nil))) (set-syntax-from-char #\- #\Space) (peek-char t (from "- -a")))
;=> #\a
(handler-case (read-sequence (list 1) (from "a") :start -1) (type-error (e) (type-error-datum e)))
;=> -1
(values (read (from "#+(and no-such-lisp (version>= 9)) 1 2")))
;=> 2
(progn (set 'global-cell 1) (define-symbol-macro global-cell (symbol-value 'global-cell)) nil)
;=> NIL
(list global-cell (symbol-value :key))
;=> (1 :KEY)
