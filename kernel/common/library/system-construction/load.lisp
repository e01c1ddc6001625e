;;; Loading files and modules.

(defvar *load-pathname* nil)
(defvar *load-truename* nil)
(defvar *load-print* nil)
(defvar *load-verbose* nil)
(defvar *modules* nil)

(defun load (file &key (verbose *load-verbose*) (print *load-print*) (if-does-not-exist t)
                       external-format)
  "Runs the forms of a file, a compiled file or a stream. The type of a file may be left out."
  (if (and (not (stringp file)) (streamp file))
      (load-open-stream file verbose print)
      (let ((*load-pathname* (existing-source (merge-pathnames file) '("lisp" "fasl" "lsp" "cl"))))
        (and (or if-does-not-exist (probe-file *load-pathname*))
             (load-as-found verbose file (lambda () (load-file *load-pathname* print)))))))

(defun load-open-stream (stream is-verbose is-printing)
  (let ((*load-pathname* (and (typep stream 'file-stream) (pathname stream))))
    (load-as-found is-verbose stream (lambda () (load-stream stream is-printing)))))

;; Standard Lisp's load of a .lisp file comes here. Its path is from the top of the card.
(defun load-from-card (path)
  (let ((*load-pathname* (merge-pathnames path "/")))
    (load-as-found nil path (lambda () (run-common-file path)))))

;; Whatever a file does to the package and the readtable ends with it.
(defun load-as-found (is-verbose name loader)
  (let ((*load-truename* (and *load-pathname* (probe-file *load-pathname*)))
        (*%is-as-if-compiled* (eq name *%component-file*))
        (*package* *package*)
        (*readtable* *readtable*))
    (when is-verbose (format t "~&; Loading ~A~%" (or *load-truename* name)))
    (funcall loader)
    t))

;; The pathname itself, unless it is a file only with one of the types added.
(defun existing-source (pathname types)
  (or (and (not (path-type pathname)) (not (is-card-file pathname)) (typed-source pathname types))
      pathname))

(defun is-card-file (pathname)
  (let ((entry (card-entry (card-path pathname))))
    (and entry (not (is-folder-entry entry)))))

(defun typed-source (pathname types)
  (and types
       (let ((typed (make-pathname :type (car types) :defaults pathname)))
         (if (is-card-file typed) typed (typed-source pathname (cdr types))))))

;; The kernel's own loop notes the line that each form is on.
(defun load-file (pathname is-printing)
  (let ((kind (source-kind pathname)))
    (cond ((eq kind :standard) (|load| (card-path pathname)))
          ((eq kind :compiled) (load-opened pathname #'load-compiled is-printing))
          (is-printing (load-opened pathname #'load-stream t))
          (t (run-common-file (card-path pathname))))))

(defun load-opened (pathname loader is-printing)
  (with-open-file (in pathname) (funcall loader in is-printing)))

(defun load-stream (stream is-printing)
  (do ((form (read stream nil stream) (read stream nil stream))) ((eq form stream))
    (run-loaded-form form is-printing)))

(defun run-loaded-form (form is-printing)
  (if is-printing
      (format t "~&; ~{~S~^, ~}~%" (multiple-value-list (eval form)))
      (eval-one form)))

;; :common, :standard or :compiled.
(defun source-kind (pathname)
  (let ((type (path-type pathname)))
    (if (and (stringp type) (|member| (|stringdowncase| type) '("lisp" "cl" "asd")))
        :common
        (apparent-kind pathname))))

;; Both dialects use .lsp, so the first telling line decides. A file with none is Standard Lisp, as
;; it was in the first release, unless packages are in use.
(defun apparent-kind (pathname)
  (with-open-file (in pathname)
    (or (loop repeat 500
              for line = (read-line in nil nil)
              while line
              thereis (line-kind line))
        (if (eq *package* (find-package "COMMON-LISP-USER")) :standard :common))))

(defun line-kind (line)
  (let ((text (string-left-trim " " line)))
    (flet ((starts-with (&rest prefixes)
             (some (lambda (prefix)
                     (string-equal prefix text :end2 (min (length prefix) (length text))))
                   prefixes)))
      (cond ((string= line (compiled-file-heading)) :compiled)
            ((starts-with "%" "(de " "(dm " "(df " "(fluid " "(global " "(common!-lisp") :standard)
            ((starts-with ";" "#" "(defun " "(defmacro " "(defvar " "(defparameter " "(defconstant "
                          "(defpackage " "(defstruct " "(defclass " "(defgeneric " "(defmethod "
                          "(in-package " "(eval-when " "(declaim " "(cl:" "(common-lisp:")
             :common)))))

(defun provide (name)
  "Adds a module's name to *modules*, so that require will not load it."
  (pushnew (string name) *modules* :test #'string=)
  t)

(defun require (name &optional files)
  "Unless a module has been provided, loads the files, or else the system of that name."
  (unless (member (string name) *modules* :test #'string=)
    (cond (files (mapc #'load (if (listp files) files (list files))))
          ((member (string name) '("ASDF" "UIOP") :test #'string-equal) (start-asdf))
          (t (asdf:load-system (string-downcase name))))
    t))
