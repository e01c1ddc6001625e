;;; Making and initializing instances.

(defun blank-instance (class)
  (unless (is-standard-class class)
    (error "there can be no new instance of ~S, which was not made by defclass" class))
  (let* ((wrapper (class-wrapper class)) (slots (blank-slots wrapper)))
    (cond ((|memq| 'generic-function (car wrapper))
           (new-generic nil (new-instance wrapper slots nil)))
          ((|memq| 'mop:metaobject (car wrapper)) (new-instance wrapper slots nil))
          (t (new-instance wrapper slots)))))

(defun is-standard-class (class)
  (or (is-a class 'standard-class) (is-a class 'mop:funcallable-standard-class)))

(defun blank-slots (wrapper)
  (let* ((index (|upbv| (cdr wrapper))) (slots (|mkvect| (1- index))))
    (|while| (> index 0)
      (setq index (1- index))
      (|putv| slots index '|no value|))
    slots))

(defun make-instance (class &rest initargs)
  "A new instance of a class, or of the class of that name. Keywords give its slots their values."
  (or (quick-instance class initargs)
      (apply (standard-generic make-instance make-by-default (symbol) (class))
             (cons class initargs))))

;; These follow a recipe with no list of initargs. The leftmost is stored last, and so wins.
(defmacro instance-of-initargs (class &rest initargs)
  (let ((stores nil))
    (do ((rest initargs (cddr rest))) ((null rest))
      (setq stores (cons `(store-initarg slots recipe ,(car rest) ,(cadr rest)) stores)))
    `(let* ((recipe (|get| ,class '|recipe|))
            (slots (and recipe (copy-template (|getv| recipe 1)))))
       (if (and slots ,@stores)
           (new-instance (|getv| recipe 0) slots)
           (make-from-list ,class (list ,@initargs))))))

(defun store-initarg (slots recipe key value)
  (let ((location (|atsoc| key (|getv| recipe 2))))
    (when (and location (|cdr| location)) (|putv| slots (|cdr| location) value) t)))

(defun make-instance/1 (class) (instance-of-initargs class))

(defun make-instance/3 (class key value) (instance-of-initargs class key value))

(defun make-instance/5 (class a b c d) (instance-of-initargs class a b c d))

(defun make-instance/7 (class a b c d e f) (instance-of-initargs class a b c d e f))

(defun make-from-list (class initargs)
  (or (quick-instance class initargs) (apply #'make-instance (cons class initargs))))

;; Nil if the class has no recipe, or the initargs do not fit it.
(defun quick-instance (class initargs)
  (let* ((plan (cond ((symbolp class) (plan-named class))
                     ((is-a class 'standard-class) (class-plan class))))
         (instance (and plan (filled-instance (plan-recipe plan) initargs))))
    (when instance
      (when (plan-defaults plan)
        (setq initargs (with-default-initargs initargs (plan-defaults plan))
              instance (filled-instance (plan-recipe plan) initargs))
        (unless instance
          (return-from quick-instance (build-instance (as-specializer class) initargs))))
      (when (plan-late-fillers plan) (fill-slots instance (plan-late-fillers plan) t nil))
      (dolist (function (plan-afters plan) instance)
        (apply function (cons instance initargs))))))

(defun make-by-default (class &rest initargs)
  (cond ((symbolp class) (apply #'make-instance (cons (find-class class) initargs)))
        ((is-a (checked-class class) 'mop:condition-class)
         (build-instance class (with-default-initargs initargs (effective-defaults class))))
        (t (build-instance class initargs))))

(defun build-instance (class initargs)
  (when (is-standard-class class)
    (let ((plan (class-plan class)))
      (setq initargs (check-keys (with-default-initargs initargs (plan-defaults plan))
                                 (plan-keys plan)
                                 (fact class :name)))))
  (let ((instance (apply #'allocate-instance (cons class initargs))))
    (apply #'initialize-instance (cons instance initargs))
    instance))

;; `names` are the slots that may take their initforms, or t for all.
(defun fill-slots (instance fillers names initargs)
  (let ((slots (slot instance nil 1)))
    (dolist (filler fillers instance)
      (let ((location (car filler)) (given (and initargs (initarg-tail initargs (cdddr filler)))))
        (when (or given
                  (and (cadr filler)
                       (eq (if (consp location) (cdr location) (|getv| slots location)) '|no value|)
                       (or (eq names t) (|memq| (caddr filler) names))))
          (let ((value (if given (car given) (funcall (cadr filler)))))
            (if (consp location) (rplacd location value) (|putv| slots location value))))))))

(defun allocate-instance (class &rest initargs)
  "A new instance of a class, with nothing in its slots."
  (apply (standard-generic allocate-instance allocate-by-default (class)) (cons class initargs)))

(defun allocate-by-default (class &rest initargs)
  (check-keys initargs t 'allocate-instance)
  (cond ((is-a (checked-class class) 'mop:condition-class) (blank-condition (fact class :name)))
        ((fact class :definition) (blank-structure (fact class :definition)))
        (t (blank-instance class))))

(defun initialize-instance (instance &rest initargs)
  "Fills the slots of a new instance. Add an :after method to do more when one is made."
  (apply (standard-generic initialize-instance initialize-by-default (t))
         (cons instance initargs)))

(defun initialize-by-default (instance &rest initargs)
  (apply #'shared-initialize (list* instance t initargs)))

(defun reinitialize-instance (instance &rest initargs)
  "Changes the slots of an instance that the keywords give values for."
  (apply (standard-generic reinitialize-instance reinitialize-by-default (t))
         (cons instance initargs)))

(defun reinitialize-by-default (instance &rest initargs)
  (check-initargs instance initargs (own-methods 'reinitialize-instance instance))
  (apply #'shared-initialize instance nil initargs)
  instance)

;; Those of shared-initialize count as well as the methods that are given.
(defun check-initargs (instance initargs methods)
  (when initargs
    (check-keys initargs
                (or (not (has-wrapper instance))
                    (allowed-initargs (class-of instance)
                                      (append methods (own-methods 'shared-initialize instance))))
                (fact (class-of instance) :name))))

(defun shared-initialize (instance names &rest initargs)
  "Fills slots from the keywords, and then any of the named ones that are empty from their
   initforms. T names them all."
  (apply (standard-generic shared-initialize fill-by-default (t t))
         (list* instance names initargs)))

(defun fill-by-default (instance names &rest initargs)
  (let ((holder (slot-holder instance)))
    (check-initarg-names (check-keys initargs t 'shared-initialize))
    (if (has-wrapper holder)
        (fill-slots holder (plan-fillers (class-plan (class-of holder))) names initargs)
        (fill-fields holder names initargs))
    (when (is-a holder 'mop:metaobject) (initialize-metaobject instance initargs))
    instance))

(defun check-initarg-names (initargs)
  (|while| initargs
    (unless (symbolp (car initargs)) (bad-program "~S cannot be an initarg" (car initargs)))
    (setq initargs (cddr initargs))))

;; For a structure or a condition.
(defun fill-fields (instance names initargs)
  (dolist (slot (effective-slots (class-of instance)))
    (let ((name (fact slot :name)) (given (initarg-tail initargs (fact slot :initargs))))
      (cond (given (set-slot-value (car given) instance name))
            ((and (fact slot :initfunction)
                  (or (eq names t) (member name names))
                  (or (is-a instance 'structure-object) (not (slot-boundp instance name))))
             (set-slot-value (funcall (fact slot :initfunction)) instance name))))))
