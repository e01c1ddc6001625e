;;; Generic functions, and adding methods to them.
;;;
;;; A generic function is an ordinary function, a *dispatcher*, whose source holds a metaobject.
;;; Its facts are :name, :lambda-list, :has-lambda-list, :order, :combination, :methods, :cache,
;;; :documentation, and :identity, which is the function that programs know it as.
;;;
;;; A method's facts are :generic, :qualifiers, :specializers, :lambda-list, :documentation, and
;;; either a :function of the arguments, or a :maker that makes one from the next method's.

(defun new-generic (name state)
  (let* ((state (set-facts (or state
                               (new-metaobject '((standard-generic-function generic-function
                                                  mop:metaobject mop:funcallable-standard-object
                                                  function standard-object))))
                           :name name :cache (list nil)))
         (generic (new-dispatcher (function-symbol name) (dispatcher-source state))))
    (set-facts generic :dispatcher generic :identity generic)))

;; The dispatcher, if x is a generic function.
(defun as-generic (x)
  (cond ((dispatcher-state x) (fact x :dispatcher))
        ((built-in-name x) (standard-generic-named (built-in-name x)))))

(defun checked-generic (x) (or (as-generic x) (wrong-type x 'generic-function)))

(defun checked-method (x) (if (is-a x 'method) x (wrong-type x 'method)))

;; Nil unless the name has one already.
(defun generic-named (name)
  (let ((symbol (callable-symbol name)))
    (and (eq (operator-kind symbol) :function)
         (or (as-generic (global-function symbol)) (released-generic-named name)))))

;; Nil too if the definition is to take the place of one of the library's generic functions.
(defun generic-to-extend (name lambda-list specializers)
  (let ((generic (generic-named name)))
    (and generic
         (not (and (fact generic :is-standard)
                   (displaces-standard-generic generic lambda-list specializers)))
         generic)))

(defun generic-for-method (name lambda-list specializers)
  (or (generic-to-extend name lambda-list specializers)
      (set-lambda-list (install-generic name nil) (generic-lambda-list lambda-list))))

;; Its definition is kept by the forms that made its methods, so save need not look at it.
(defun install-generic (name state)
  (let* ((symbol (function-symbol name)) (generic (new-generic name state)))
    (when (operator-kind symbol) (replace-ordinary-definition name generic))
    (define-function name '|expr| generic)
    (|forget_origin| symbol)
    generic))

;; The standard makes this an error, which handlers see. If they decline it is only a warning, since
;; programs of the first release may do it. A built-in function or macro can be replaced, as ever.
(defun replace-ordinary-definition (name generic)
  (let* ((symbol (function-symbol name))
         (kind (if (special-operator-p symbol) :special (operator-kind symbol))))
    (unless (if (eq kind :function)
                (or (built-in-name (global-function symbol)) (keep-released-accessor symbol generic))
                (and (eq kind :macro) (|is_provided| symbol)))
      (let ((what (case kind
                    (:function "an ordinary function")
                    (:macro "a macro")
                    (t "a special operator"))))
        (signal 'simple-program-error
                :format-control "~S is ~A already, and not a generic function"
                :format-arguments (list name what))
        (warn "~S was ~A, and is now a generic function" name what)))))

;; The parameters that follow a lambda keyword, up to the next. Nil gives the required ones.
(defun parameters-after (keyword lambda-list)
  (let ((rest (if keyword (cdr (|memq| keyword lambda-list)) lambda-list)) (parameters nil))
    (|while| (and rest (not (is-lambda-keyword (car rest))))
      (setq parameters (cons (car rest) parameters) rest (cdr rest)))
    (|reverse| parameters)))

;; The lambda list for a generic function that only a method has described.
(defun generic-lambda-list (lambda-list)
  (let ((kept nil))
    (dolist (parameter lambda-list)
      (when (eq parameter '&aux) (return))
      (setq kept (cons (if (consp parameter) (car parameter) parameter) kept))
      (when (eq parameter '&key) (return)))
    (|reverse| kept)))

(defun set-lambda-list (generic lambda-list)
  (dolist (method (fact generic :methods))
    (check-congruence (fact generic :name) lambda-list (fact method :lambda-list)))
  (set-facts generic :lambda-list lambda-list :has-lambda-list t :order nil)
  (renew-dispatcher generic))

(defun takes-any-number (lambda-list)
  (consp (or (|memq| '&rest lambda-list) (|memq| '&key lambda-list))))

;; The keywords that a lambda list accepts, or t for any.
(defun lambda-list-keys (lambda-list)
  (or (consp (|memq| '&allow-other-keys lambda-list)) (named-keys lambda-list)))

(defun named-keys (lambda-list) (|mapcar| (parameters-after '&key lambda-list) #'key-of))

;; Why a method cannot have that lambda list, or nil if it can.
(defun incongruence (general particular)
  (cond ((not (eq (length (parameters-after nil general))
                  (length (parameters-after nil particular))))
         "the numbers of required parameters differ")
        ((not (eq (length (parameters-after '&optional general))
                  (length (parameters-after '&optional particular))))
         "the numbers of optional parameters differ")
        ((not (eq (takes-any-number general) (takes-any-number particular)))
         "only one of them has &REST or &KEY")
        ((and (|memq| '&key general) (|memq| '&key particular)
              (lacks-keys particular (named-keys general)))
         "the method does not accept all the keywords")))

(defun check-congruence (name general particular)
  (let ((problem (incongruence general particular)))
    (when problem
      (bad-program "~S takes ~:S, so it cannot have a method that takes ~:S: ~A"
                   name general particular problem))))

(defun lacks-keys (lambda-list keys)
  (let ((accepted (lambda-list-keys lambda-list)))
    (dolist (key keys)
      (unless (or (eq accepted t) (|memq| key accepted)) (return t)))))

(defun matching-method (generic qualifiers specializers)
  (dolist (method (fact generic :methods))
    ;; Two instances are equal only if they are the same one, and so it is with specializers.
    (when (and (|equal| (fact method :specializers) specializers)
               (|equal| (fact method :qualifiers) qualifiers))
      (return method))))

(defun attach-method (generic method)
  (let ((old (matching-method generic (fact method :qualifiers) (fact method :specializers))))
    (cond ((fact generic :is-released) (check-released-congruence generic method))
          ((fact generic :has-lambda-list)
           (check-congruence (fact generic :name) (fact generic :lambda-list)
                             (fact method :lambda-list)))
          (t (set-lambda-list generic (generic-lambda-list (fact method :lambda-list)))))
    (when old (detach-method generic old))
    (dolist (specializer (fact method :specializers))
      (set-facts specializer :methods (cons method (fact specializer :methods))))
    (forget-dispatch (set-facts generic :methods (cons method (fact generic :methods))))
    (set-facts method :generic generic)))

(defun detach-method (generic method)
  (dolist (specializer (fact method :specializers))
    (set-facts specializer :methods (without method (fact specializer :methods))))
  (forget-dispatch (set-facts generic :methods (without method (fact generic :methods))))
  (set-facts method :generic nil))

(defun add-method (generic method)
  "Adds a method to a generic function, in the place of any with its qualifiers and specializers."
  (funcall (standard-generic add-method add-by-default (standard-generic-function method))
           generic method))

(defun add-by-default (function method)
  (indivisibly
    (let ((generic (checked-generic function)) (owner (fact (checked-method method) :generic)))
      (when (and owner (not (eq owner generic)))
        (error "~S belongs to another generic function, and must first be removed from it" method))
      (attach-method generic method)
      function)))

(defun remove-method (generic method)
  "Takes a method away from a generic function."
  (funcall (standard-generic remove-method remove-by-default (standard-generic-function method))
           generic method))

(defun remove-by-default (function method)
  (indivisibly
    (when (eq (fact (checked-method method) :generic) (checked-generic function))
      (detach-method (checked-generic function) method))
    function))

(defun find-method (generic qualifiers specializers &optional (is-required t))
  "The method with those qualifiers and specializers, each of which is a class or (eql x)."
  (funcall (standard-generic find-method find-method-by-default (standard-generic-function t t))
           generic qualifiers specializers is-required))

(defun find-method-by-default (function qualifiers specializers &optional (is-required t))
  (let ((generic (checked-generic function)))
    (cond ((and (fact generic :has-lambda-list) (/= (length specializers) (required-count generic)))
           (error "a method of ~S has ~D specializer~:P, but got ~:S"
                  (fact generic :name) (required-count generic) specializers))
          ((matching-method generic qualifiers (mapcar #'as-specializer specializers)))
          (is-required (error "~S has no method ~{~S ~}for ~:S"
                              (fact generic :name) qualifiers specializers)))))

(defun method-qualifiers (method)
  "A list of a method's qualifiers, such as (:before)."
  (funcall (standard-generic method-qualifiers qualifiers-of-method (method)) method))

(defun qualifiers-of-method (method) (fact (checked-method method) :qualifiers))

(defun function-keywords (method)
  "The keywords that a method names, and whether it allows others."
  (funcall (standard-generic function-keywords keywords-of-method (method)) method))

(defun keywords-of-method (method)
  (let ((lambda-list (fact (checked-method method) :lambda-list)))
    (values (named-keys lambda-list) (eq (lambda-list-keys lambda-list) t))))
