;;; The metaobject protocol: asking about classes and their slots.

(defun mop:class-direct-superclasses (class)
  "The classes that a class names as its superclasses."
  (fact (checked-class class) :superclasses))

(defun mop:class-direct-subclasses (class)
  "The classes that name a class as a superclass, of those that have been used."
  (fact (checked-class class) :subclasses))

(defun mop:class-precedence-list (class)
  "A class and its ancestors, most specific first."
  (class-precedence (checked-class class)))

(defun mop:class-direct-slots (class)
  "The slot definitions that a class has of its own."
  (fact (checked-class class) :direct-slots))

(defun mop:class-slots (class)
  "The slot definitions of a class, with those that it inherits."
  (effective-slots (checked-class class)))

(defun mop:class-direct-default-initargs (class)
  "A (key form function) for each of a class's own default initargs."
  (fact (checked-class class) :direct-defaults))

(defun mop:class-default-initargs (class)
  "A (key form function) for each default initarg, with those that are inherited."
  (effective-defaults (checked-class class)))

(defun mop:class-finalized-p (class)
  "Whether the order of the ancestors of a class has been worked out."
  (consp (fact (checked-class class) :precedence)))

(defun mop:finalize-inheritance (class)
  "Works out what a class inherits, which is otherwise done when it is first needed."
  (effective-slots (checked-class class))
  (values))

(defun mop:class-prototype (class)
  "An instance of a class that has not been initialized."
  (or (fact (checked-class class) :prototype)
      (fact (set-facts class :prototype (allocate-instance class)) :prototype)))

(defun mop:validate-superclass (class superclass)
  "Is there for programs to add methods to. Any class that defclass made can be a superclass."
  (funcall (standard-generic mop:validate-superclass is-valid-superclass (class class))
           class superclass))

(defun is-valid-superclass (class superclass)
  (or (is-any-class superclass) (is-standard-class superclass)))

(defun mop:ensure-class (name &key direct-superclasses direct-slots direct-default-initargs
                                documentation metaclass)
  "Defines a class. A slot is a property list of :name, :initargs, :initform, :initfunction,
   :readers, :writers and so on."
  (define-class name direct-superclasses direct-slots direct-default-initargs documentation
                (if (classp metaclass) (class-name metaclass) metaclass) nil))

(defun slot-fact (slot key)
  (if (is-a slot 'mop:slot-definition) (fact slot key) (wrong-type slot 'mop:slot-definition)))

(defun mop:slot-definition-name (slot)
  "The name of a slot."
  (slot-fact slot :name))

(defun mop:slot-definition-initargs (slot)
  "The keywords that can give a slot its value."
  (slot-fact slot :initargs))

(defun mop:slot-definition-initform (slot)
  "The form for the first value of a slot."
  (slot-fact slot :initform))

(defun mop:slot-definition-initfunction (slot)
  "A function that gives the first value of a slot, or nil."
  (slot-fact slot :initfunction))

(defun mop:slot-definition-allocation (slot)
  "Where a slot is kept: :instance or :class."
  (slot-fact slot :allocation))

(defun mop:slot-definition-type (slot)
  "The type that a slot was declared to have."
  (slot-fact slot :type))

(defun mop:slot-definition-readers (slot)
  "The names of the functions that read a direct slot."
  (slot-fact slot :readers))

(defun mop:slot-definition-writers (slot)
  "The names of the functions that store into a direct slot."
  (slot-fact slot :writers))

(defun mop:slot-definition-location (slot)
  "The index of an effective slot, or a cons whose cdr is a shared slot's value."
  (slot-fact slot :location))
