;;; compile-file, and the rules for the forms at a file's top level.
;;;
;;; Each form has its macros expanded, and is written out as dumping.lisp says.

(defvar *compile-file-pathname* nil)
(defvar *compile-file-truename* nil)
(defvar *compile-print* nil)
(defvar *compile-verbose* nil)

(defun compile-file-pathname (file &key output-file &allow-other-keys)
  "The pathname that compile-file would write to. Its type is fasl, unless it is given."
  (let* ((source (merge-pathnames file))
         (default (make-pathname :type (if (is-logical source) "FASL" "fasl") :defaults source)))
    (if output-file (merge-pathnames output-file default) default)))

(defun compile-file (file &key output-file (verbose *compile-verbose*) (print *compile-print*)
                               external-format)
  "Expands the macros of a file, warns of likely mistakes, and writes a file for load. It gives
   that file's truename, whether there were warnings, and whether any of them was serious."
  (let* ((*compile-file-pathname* (existing-source (merge-pathnames file) '("lisp")))
         (*compile-file-truename* (truename *compile-file-pathname*))
         (output (compile-file-pathname file :output-file output-file))
         (*package* *package*)
         (*readtable* *readtable*))
    (when verbose (format t "~&; Compiling ~A~%" (namestring *compile-file-truename*)))
    (call-noting-warnings
     (lambda ()
       (with-open-file (in *compile-file-truename*)
         (with-open-file (out output :direction :output :if-exists :supersede)
           (compile-forms in out print)))
       (truename output)))))

(defun compile-forms (in out is-printing)
  (let ((*%dump* (new-dump out))
        (*%load-time-hook* #'load-time-object)
        (show-progress (progress-reporter "Compiling" in)))
    (do ((form (read in nil in) (read in nil in))) ((eq form in))
      (when is-printing
        (let ((*print-level* 2) (*print-length* 2)) (format t "~&; Compiling ~S~%" form)))
      (process-top-level form nil nil nil)
      (funcall show-progress))))

;; `declarations` are those of the forms round this one. With `is-also-now`, it is evaluated as
;; well as compiled.
(defun process-top-level (form environment declarations is-also-now)
  (let ((name (and (consp form) (symbolp (car form)) (plain-name (car form))))
        (*%compiling* *%compiling*)
        (*%reported-variables* nil))
    (flet ((process-all (forms environment declarations is-also-now)
             (dolist (form forms) (process-top-level form environment declarations is-also-now))))
      (cond ((|memq| name '(progn |progn|))
             (process-all (cdr form) environment declarations is-also-now))
            ((eq name 'eval-when)
             (let ((is-now (or (has-situation form :compile-toplevel 'compile)
                               (and is-also-now (has-situation form :execute 'eval)))))
               (cond ((has-situation form :load-toplevel 'load)
                      (process-all (cddr form) environment declarations is-now))
                     (is-now (eval-within `(progn ,@(cddr form)) environment)))))
            ((|memq| name '(locally macrolet symbol-macrolet))
             (let ((inside (enter-scope form environment)))
               (process-all (cdr inside) (car inside)
                            (append declarations (scope-declarations form))
                            is-also-now)))
            ((if name (macro-within (car form) environment) (symbol-expansion form environment))
             (when (and name (string-equal "DEF" name :end2 (min 3 (length (string name)))))
               (setq *%compiling* (cadr form)))
             (unless is-also-now (take-effect-early name form environment))
             (process-top-level (attempt-on-form #'macroexpand-1 form environment)
                                environment declarations is-also-now))
            (t (when is-also-now (eval-within form environment))
               (let ((expanded (expand-all form environment)))
                 (unless (constantp expanded)
                   (dump-form (if declarations `(locally ,@declarations ,expanded) expanded)))))))))

(defun has-situation (form name old-name)
  (or (|memq| name (cadr form)) (|memq| old-name (cadr form))))

;; These standard definitions bear on how the rest of the file is read and expanded.
(defun take-effect-early (name form environment)
  (case name
    ((defvar defparameter) (make-special (cadr form)))
    (defconstant (make-special (cadr form))
                 (ignore-errors (eval-within form environment)))
    ((defmacro define-compiler-macro define-symbol-macro define-modify-macro defsetf
      define-setf-expander deftype defstruct declaim defpackage in-package)
     (eval-within form environment))
    ((defgeneric defmethod) (note-definition (function-symbol (cadr form)) '(&rest any)))
    ((defclass define-condition) (mapc #'note-accessors (cadddr form)))))

(defun note-accessors (slot)
  (do ((options (and (consp slot) (cdr slot)) (cddr options))) ((null options))
    (when (|memq| (car options) '(:reader :writer :accessor))
      (note-definition (function-symbol (cadr options)) '(&rest any)))
    (when (eq (car options) :accessor)
      (note-definition (setf-symbol (cadr options)) '(&rest any)))))
