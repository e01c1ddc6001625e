;;; Loading files and modules.

(defvar *load-pathname* nil)
(defvar *load-truename* nil)
(defvar *load-print* nil)
(defvar *load-verbose* nil)
(defvar *modules* nil)

(defun load (file &key (verbose *load-verbose*) (print *load-print*) (if-does-not-exist t)
                       external-format)
  "Runs the forms of a file, a compiled file or a stream. The type of a file may be left out."
  (if (streamp file)
      (let ((*load-pathname* (and (typep file 'file-stream) (pathname file))))
        (load-as-found verbose file (lambda () (load-stream file print))))
      (let ((*load-pathname* (existing-source (merge-pathnames file) '("lisp" "fasl" "lsp" "cl"))))
        (and (or if-does-not-exist (probe-file *load-pathname*))
             (load-as-found verbose file (lambda () (load-file *load-pathname* print)))))))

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
  (flet ((is-file (pathname)
           (let ((entry (card-entry (card-path pathname))))
             (and entry (not (is-folder-entry entry))))))
    (or (and (not (pathname-type pathname))
             (not (is-file pathname))
             (find-if #'is-file (|mapcar| types
                                          (lambda (type)
                                            (make-pathname :type type :defaults pathname)))))
        pathname)))

(defun load-file (pathname is-printing)
  (let ((kind (source-kind pathname)))
    (cond ((eq kind :standard) (|load| (card-path pathname)))
          ((eq kind :compiled) (with-open-file (in pathname) (load-compiled in is-printing)))
          (is-printing (with-open-file (in pathname) (load-stream in t)))
          ;; The kernel's own loop notes the line that each form is on.
          (t (run-common-file (card-path pathname))))))

(defun load-stream (stream is-printing)
  (do ((form (read stream nil stream) (read stream nil stream))) ((eq form stream))
    (run-loaded-form form is-printing)))

(defun run-loaded-form (form is-printing)
  (if is-printing
      (format t "~&; ~{~S~^, ~}~%" (multiple-value-list (eval form)))
      (eval-one form)))

;; :common, :standard or :compiled. Both dialects use .lsp, so there the first telling line decides.
;; A file with none is Standard Lisp, as it was in the first release, unless packages are in use.
(defun source-kind (pathname)
  (if (|member| (string-downcase (or (pathname-type pathname) "")) '("lisp" "cl" "asd"))
      :common
      (with-open-file (in pathname)
        (or (loop repeat 500
                  for line = (read-line in nil nil)
                  while line
                  thereis (line-kind line))
            (if (eq *package* (find-package "COMMON-LISP-USER")) :standard :common)))))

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
