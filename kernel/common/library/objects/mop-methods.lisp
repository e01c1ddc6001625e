;;; The metaobject protocol: asking about generic functions and their methods.

(defun mop:generic-function-name (generic)
  "The name of a generic function."
  (fact (checked-generic generic) :name))

(defun mop:generic-function-methods (generic)
  "The methods of a generic function, newest first."
  (fact (checked-generic generic) :methods))

(defun mop:generic-function-lambda-list (generic)
  "The parameters of a generic function."
  (fact (checked-generic generic) :lambda-list))

(defun mop:generic-function-argument-precedence-order (generic)
  "The required parameters, in the order that they decide which method is more specific."
  (let ((required (parameters-after nil (mop:generic-function-lambda-list generic)))
        (order (fact (checked-generic generic) :order)))
    (if order (mapcar (lambda (position) (nth position required)) order) required)))

(defun mop:generic-function-method-combination (generic)
  "The method combination of a generic function."
  (or (fact (checked-generic generic) :combination) (new-combination 'standard nil)))

(defun mop:generic-function-method-class (generic)
  "The class of the methods that defmethod adds to a generic function."
  (or (fact (checked-generic generic) :method-class) (find-class 'standard-method)))

(defun mop:find-method-combination (generic name options)
  "The method combination of that name, with a list of options."
  (or (as-combination (cons name options)) (new-combination 'standard nil)))

(defun mop:method-generic-function (method)
  "The generic function that a method belongs to, or nil."
  (and (fact (checked-method method) :generic) (fact (fact method :generic) :identity)))

(defun mop:method-specializers (method)
  "A class or an eql specializer for each required parameter of a method."
  (fact (checked-method method) :specializers))

(defun mop:method-lambda-list (method)
  "The parameters of a method, without their specializers."
  (fact (checked-method method) :lambda-list))

(defun mop:method-function (method)
  "A function that runs a method on a list of arguments and a list of next methods."
  (checked-method method)
  (lambda (arguments next-methods) (apply (method-chain (cons method next-methods) nil) arguments)))

(defun mop:accessor-method-slot-definition (method)
  "The direct slot that a reader or a writer is for."
  (fact (checked-method method) :slot))

(defun mop:intern-eql-specializer (object)
  "The specializer that (eql object) stands for."
  (eql-specializer object))

(defun mop:eql-specializer-object (specializer)
  "The object of an eql specializer."
  (if (is-a specializer 'mop:eql-specializer)
      (fact specializer :object)
      (wrong-type specializer 'mop:eql-specializer)))

(defun mop:specializer-direct-methods (specializer)
  "The methods that have a specializer."
  (remove-duplicates (fact (as-specializer specializer) :methods)))

(defun mop:specializer-direct-generic-functions (specializer)
  "The generic functions with a method that has a specializer."
  (remove-duplicates (mapcar #'mop:method-generic-function
                             (mop:specializer-direct-methods specializer))))

(defun mop:extract-lambda-list (specialized)
  "The lambda list of a defmethod, without its specializers."
  (let ((required (parameters-after nil specialized)))
    (append (mapcar (lambda (x) (if (consp x) (car x) x)) required)
            (nthcdr (length required) specialized))))

(defun mop:extract-specializer-names (specialized)
  "The specializers in the lambda list of a defmethod."
  (mapcar #'parameter-specializer (parameters-after nil specialized)))
