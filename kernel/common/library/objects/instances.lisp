;;; Making and initializing instances.
;;;
;;; A class's *plan* is what make-instance needs, gathered once:
;;; #(era wrapper fillers defaults keys is-plain). A filler is (location initfunction name . initargs).
;;; The keys are the initargs that are allowed, or t. A class is *plain* if none of the program's
;;; methods takes part in making it, so that no generic function need be called.

;; Goes up when a standard generic function gains or loses a method, so that plans are made again.
(defvar *%method-era* 0)

(defun class-plan (class)
  (let ((plan (fact class :plan)))
    (if (and plan (eq (|getv| plan 0) *%method-era*)) plan (new-plan class))))

(defun new-plan (class)
  (let* ((sample (blank-instance class))
         (methods (append (own-methods 'allocate-instance class)
                          (append (own-methods 'initialize-instance sample)
                                  (own-methods 'shared-initialize sample))))
         (plan (vector *%method-era*
                       (class-wrapper class)
                       (|mapcar| (effective-slots class) #'slot-filler)
                       (effective-defaults class)
                       (allowed-initargs class (append (own-methods 'make-instance class) methods))
                       (not (or methods (is-a sample 'mop:metaobject) (functionp sample))))))
    (set-facts class :plan plan)
    plan))

(defun slot-filler (slot)
  (list* (fact slot :location) (fact slot :initfunction) (fact slot :name) (fact slot :initargs)))

;; The program's methods of a standard generic function that could apply to a first argument.
(defun own-methods (name argument)
  (and (get name '|generic|) (own-methods-of (get name '|generic|) (list argument))))

(defun own-methods-of (generic arguments)
  (|filter| (fact generic :methods)
            (lambda (method) (and (not (fact method :is-default)) (is-applicable method arguments)))))

(defun allowed-initargs (class methods)
  (let ((keys nil))
    (dolist (slot (effective-slots class))
      (setq keys (append (fact slot :initargs) keys)))
    (or (consp (|memq| 'mop:metaobject (car (class-wrapper class))))
        (if methods (with-method-keys keys methods) keys))))

(defun blank-instance (class)
  (unless (is-standard-class class)
    (error "there can be no new instance of ~S, which was not made by defclass" class))
  (let* ((wrapper (class-wrapper class)) (slots (blank-slots wrapper)))
    (cond ((|memq| 'generic-function (car wrapper)) (new-generic nil (new-instance wrapper slots nil)))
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
  (if (get 'make-instance '|generic|)
      (apply (standard-generic make-instance make-by-default (symbol) (class)) class initargs)
      (build-instance (if (symbolp class) (or (class-named class) (find-class class)) class)
                      initargs)))

(defun make-by-default (class &rest initargs)
  (if (symbolp class)
      (apply #'make-instance (find-class class) initargs)
      (build-instance class initargs)))

(defun build-instance (class initargs)
  (if (or (is-a class 'standard-class) (is-standard-class (checked-class class)))
      (let ((plan (class-plan class)))
        (when (|getv| plan 3) (setq initargs (with-default-initargs initargs (|getv| plan 3))))
        (when initargs (check-keys initargs (|getv| plan 4) (fact class :name)))
        (if (|getv| plan 5)
            (fill-slots (new-instance (|getv| plan 1) (blank-slots (|getv| plan 1)))
                        (|getv| plan 2) t initargs)
            (let ((instance (apply #'allocate-instance (cons class initargs))))
              (apply #'initialize-instance (cons instance initargs))
              instance)))
      (build-other-instance class initargs)))

(defun build-other-instance (class initargs)
  (if (is-a class 'mop:condition-class)
      (apply #'make-condition class initargs)
      (let ((instance (allocate-instance class)))
        (apply #'initialize-instance instance initargs)
        instance)))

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
        (fill-slots holder (|getv| (class-plan (class-of holder)) 2) names initargs)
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
