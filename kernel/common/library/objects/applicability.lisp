;;; Which methods apply to some arguments, in what order, and what happens if none does.

;; There may be fewer arguments than specializers, if only the first are known.
(defun is-applicable (method arguments)
  (dolist (specializer (fact method :specializers) t)
    (cond ((or (null arguments) (is-any-class specializer)))
          ((is-a specializer 'mop:eql-specializer)
           (unless (eql (car arguments) (fact specializer :object)) (return nil)))
          ((not (|memq| specializer (class-precedence (dispatch-class (car arguments)))))
           (return nil)))
    (setq arguments (cdr arguments))))

;; Those that apply, most specific first.
(defun sorted-methods (generic arguments)
  (let ((sorted nil))
    (dolist (method (fact generic :methods) sorted)
      (when (is-applicable method arguments)
        (setq sorted (insert-method method sorted (fact generic :order) arguments))))))

(defun insert-method (method sorted order arguments)
  (if (and sorted (is-more-specific (car sorted) method order arguments))
      (cons (car sorted) (insert-method method (cdr sorted) order arguments))
      (cons method sorted)))

(defun is-more-specific (a b order arguments)
  (let ((count 0))
    (dolist (specializer (fact a :specializers))
      (let* ((position (if order (nth count order) count))
             (left (nth position (fact a :specializers)))
             (right (nth position (fact b :specializers))))
        (unless (eq left right)
          (return (or (is-a left 'mop:eql-specializer)
                      (|memq| right (|memq| left (class-precedence
                                                  (dispatch-class (nth position arguments))))))))
        (setq count (1+ count))))))

(defun compute-applicable-methods (generic arguments)
  "The methods of a generic function that apply to a list of arguments, most specific first."
  (funcall (standard-generic compute-applicable-methods applicable-by-default
                             (standard-generic-function t))
           generic arguments))

(defun applicable-by-default (generic arguments)
  (sorted-methods (checked-generic generic) arguments))

(defun no-applicable-method (generic &rest arguments)
  "Is called when no method applies. Unless you add a method, it is an error."
  (apply (standard-generic no-applicable-method refuse-arguments (t)) generic arguments))

(defun refuse-arguments (generic &rest arguments)
  (error "~S has no method for ~:S" (fact (checked-generic generic) :name) arguments))

(defun no-next-method (generic method &rest arguments)
  "Is called by call-next-method when there is none. Unless you add a method, it is an error."
  (apply (standard-generic no-next-method refuse-next-method (t t)) generic method arguments))

(defun refuse-next-method (generic method &rest arguments)
  (error "there is no next method after ~S for ~:S" method arguments))
