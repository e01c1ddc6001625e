;;; Reading forms. The reader itself is in src/read.

(defvar *read-base* 10)
(defvar *read-eval* t)
(defvar *read-suppress* nil)
(defvar *read-default-float-format* 'double-float)
(defvar *features* '(:scute :common-lisp :ansi-cl :64-bit :little-endian))

;; See src/read/programs.rs.
(defvar *%outer-reader* nil)

(defun form-or-end (designator eof-error-p eof-value recursive-p keeps-space)
  (let* ((stream (input-stream designator))
         (taken (read-one-form stream recursive-p keeps-space)))
    (if taken (car taken) (at-end stream eof-error-p eof-value))))

(defun read (&optional stream (eof-error-p t) eof-value recursive-p)
  "Reads a form. At the end of the stream it gives eof-value if eof-error-p is nil. The function
   of a macro character should give t for recursive-p."
  (form-or-end stream eof-error-p eof-value recursive-p nil))

(defun read-preserving-whitespace (&optional stream (eof-error-p t) eof-value recursive-p)
  "Like read, but leaves any space after the form to be read."
  (form-or-end stream eof-error-p eof-value recursive-p t))

(defun read-delimited-list (closer &optional stream recursive-p)
  "Reads forms up to a character, and gives a list of them."
  (car (read-up-to closer (input-stream stream) recursive-p)))

(defun read-from-string (string &optional (eof-error-p t) eof-value
                         &key (start 0) end preserve-whitespace)
  "Reads a form from a string. The second value is the index where it stopped."
  (let ((end (checked-end (if (stringp string) string (wrong-type string 'string)) start end))
        (fetched start))
    ;; The form may be a small part of the string, so that is copied in pieces of growing size.
    (flet ((next-piece ()
             (let ((size (min (+ 100 (- fetched start)) 10000)))
               (subseq string fetched (setq fetched (min end (+ fetched size)))))))
      (let* ((stream (piecemeal-input (list :characters :next-piece #'next-piece)))
             (form (form-or-end stream eof-error-p eof-value nil preserve-whitespace)))
        (values form (- fetched (characters-left stream)))))))

(defun read-from-string/1 (string)
  (if (and (stringp string) (< (length string) 1000))
      (let ((stream (make-string-input-stream string)))
        (values (form-or-end stream t nil nil nil) (- (length string) (characters-left stream))))
      (read-from-string string t)))

(defun next-piece-of-text (notes) (funcall (getf (cdr notes) :next-piece)))

(defmacro with-standard-io-syntax (&body body)
  "Runs the body with each variable of the reader and the printer at its standard value."
  `(let ((*package* (package-called "COMMON-LISP-USER"))
         (*readtable* (standard-readtable))
         (*read-base* 10)
         (*read-default-float-format* 'single-float)
         (*read-eval* t)
         (*read-suppress* nil)
         (*print-array* t)
         (*print-base* 10)
         (*print-case* :upcase)
         (*print-circle* nil)
         (*print-escape* t)
         (*print-gensym* t)
         (*print-length* nil)
         (*print-level* nil)
         (*print-lines* nil)
         (*print-miser-width* nil)
         (*print-pprint-dispatch* (copy-pprint-dispatch nil))
         (*print-pretty* nil)
         (*print-radix* nil)
         (*print-readably* t)
         (*print-right-margin* nil))
     ,@body))

;; The reader calls these. This one gives a list of the values, since there may be none.
(defun call-reader-macro (function stream arguments)
  (multiple-value-list (apply function stream arguments)))

(defun value-at-read-time (form) (values (eval form)))

(defun read-bits (bits) (make-array (length bits) :element-type 'bit :initial-contents bits))
