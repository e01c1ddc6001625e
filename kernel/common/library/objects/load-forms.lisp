;;; Forms that make an object again, for compile-file.

(defun make-load-form (object &optional environment)
  "Gives a form that makes the object, and perhaps one that then fills it. Add a method so that
   compile-file can write your objects."
  (funcall (standard-generic make-load-form load-form-by-default
                             (standard-object) (structure-object) (condition) (class))
           object environment))

(defun load-form-by-default (object &optional environment)
  (if (and (classp object) (symbolp (class-designator object)))
      (list 'find-class (list 'quote (class-designator object)))
      (error "~S cannot be written to a file, since it has no method of MAKE-LOAD-FORM" object)))

(defun make-load-form-saving-slots (object &key (slot-names nil has-names) environment)
  "Gives two forms for make-load-form: one makes a blank object, and the other fills its slots."
  (let ((class (class-of object)))
    (values `(,'allocate-instance (,'find-class ',(class-name class)))
            `(progn ,@(mapcar (lambda (name)
                                (if (slot-boundp object name)
                                    `(,'setf (,'slot-value ',object ',name)
                                             ',(slot-value object name))
                                    `(,'slot-makunbound ',object ',name)))
                              (if has-names slot-names (local-slot-names class)))))))
