;;; defstruct.
;;;
;;; A structure with a :type is only a list or a vector. Its |typed structure| property is
;;; (type . slots), where a place that holds its name, or is skipped, is a slot called 0.

(defun joined-name (&rest parts)
  (values (intern (apply #'|concat| (mapcar #'string parts)))))

;; Makes a list of each that is only a name.
(defun as-slots (descriptions)
  (|mapcar| descriptions (lambda (slot) (if (consp slot) slot (list slot)))))

(defmacro defstruct (header &rest descriptions)
  "Defines a type with named slots, and make-name, name-p, copy-name and name-slot for each.
   The header is the name, or a list of it and options: :include, :constructor, :conc-name,
   :predicate, :copier, :print-function, :print-object, :type, :named and :initial-offset."
  (let* ((name (if (consp header) (car header) header))
         (options (checked-structure-options name (as-slots (and (consp header) (cdr header)))))
         (documentation (and (stringp (car descriptions)) (car descriptions)))
         (type (cadr (|atsoc| :type options)))
         (slots (all-structure-slots name options
                                     (as-slots (if documentation (cdr descriptions) descriptions))))
         (shape (or type (new-structure-layout name options slots)))
         (accessors (structure-accessors name options slots))
         (constructors (structure-constructors name options)))
    (noted (list :type name)
           (list* 'defstruct header descriptions)
           `((define-structure ',name ',(cons shape slots) ,(and type t) ',accessors
                               ',(caar (|filter| constructors (lambda (each) (null (cdr each)))))
                               ,documentation)
             ,@(|mapcar| constructors
                         (lambda (each) (constructor-definition each type shape slots)))
             ;; The accessor of a slot called P takes the predicate's name.
             ,@(predicate-definitions name options slots)
             ,@(accessor-definitions name options accessors slots)
             ,@(copier-definitions name options)
             ,@(printer-definitions name options)))))

(defun checked-structure-options (name options)
  (unless (and name (symbolp name)) (bad-program "defstruct: ~S cannot name a structure" name))
  (check-class-options (|filter| options (lambda (option) (not (eq (car option) :constructor))))
                       '(:include :conc-name :predicate :copier :print-function :print-object
                         :type :named :initial-offset)
                       'defstruct)
  (let ((type (cadr (|atsoc| :type options))))
    (when type (check-structure-type name type options))
    (dolist (key (if type '(:print-function :print-object) '(:initial-offset)) options)
      (when (|atsoc| key options)
        (bad-program "defstruct: ~S cannot be used with~:[out~;~] a :TYPE" key type)))))

(defun check-structure-type (name type options)
  (cond ((not (or (member type '(list vector)) (|eqcar| type 'vector)))
         (error "defstruct: the :TYPE must be LIST or a kind of VECTOR, not ~S" type))
        ((not (assoc :named options))
         (when (cadr (assoc :predicate options))
           (error "defstruct: ~S must be :NAMED to have a predicate" name)))
        ((and (consp type) (cdr type) (not (eq (cadr type) '*)) (not (typep name (cadr type))))
         (error "defstruct: ~S is :NAMED, but a ~S cannot hold its name" name type))))

(defun included-definition (options)
  (let ((parent (cadr (|atsoc| :include options))))
    (cond ((null parent) nil)
          ((not (|atsoc| :type options)) (structure-named parent))
          ((get parent '|typed structure|))
          (t (bad-program "defstruct: ~S is not a structure with a :TYPE" parent)))))

(defun new-structure-layout (name options slots)
  (let ((parent (included-definition options)))
    (cons (cons name (if parent (structure-lineage parent) '(structure-object)))
          (|mapcar| slots #'car))))

;; Slots are told apart by their names alone, as their keywords are.
(defun structure-slot-named (name slots)
  (dolist (slot slots)
    (when (and (symbolp (car slot)) (|equal| (symbol-name (car slot)) (symbol-name name)))
      (return slot))))

(defun all-structure-slots (name options own)
  (let* ((inherited (cdr (included-definition options)))
         (changes (as-slots (cddr (|atsoc| :include options))))
         (slots (|mapcar| inherited (lambda (slot) (changed-slot slot changes)))))
    (dolist (change changes)
      (unless (structure-slot-named (car change) inherited)
        (bad-program "defstruct: ~S inherits no slot called ~S" name (car change))))
    (when (|atsoc| :type options)
      (setq slots (append slots
                          (make-list (or (cadr (|atsoc| :initial-offset options)) 0)
                                     :initial-element '(0))
                          (and (|atsoc| :named options) `((0 ',name))))))
    (dolist (slot own slots)
      (unless (symbolp (car slot))
        (bad-program "defstruct: ~S cannot name a slot" (car slot)))
      (when (structure-slot-named (car slot) slots)
        (bad-program "defstruct: ~S has two slots called ~S" name (car slot)))
      (check-keys (cddr slot) '(:type :read-only) (car slot))
      (setq slots (append slots (list slot))))))

(defun changed-slot (slot changes)
  (let ((change (and (symbolp (car slot)) (structure-slot-named (car slot) changes))))
    (if change (list* (car slot) (cadr change) (append (cddr change) (cddr slot))) slot)))

;; A (name . index) for each slot, counting from 0.
(defun structure-accessors (name options slots)
  (let* ((option (|atsoc| :conc-name options))
         (prefix (if option (cadr option) (|concat| (symbol-name name) "-")))
         (index -1))
    (|mapcan| slots
              (lambda (slot)
                (setq index (1+ index))
                (and (symbolp (car slot))
                     (list (cons (if prefix (joined-name prefix (car slot)) (car slot)) index)))))))

;; An accessor with the name of one that is inherited must go on serving the ancestor.
(defun is-inherited-accessor (accessor options)
  (let* ((parent (cadr (|atsoc| :include options))) (definition (get parent '|structure|)))
    (dolist (ancestor (if definition (structure-lineage definition) (list parent)))
      (when (|atsoc| accessor (get ancestor '|structure accessors|)) (return t)))))

(defun accessor-definitions (name options accessors slots)
  (let ((type (cadr (|atsoc| :type options))) (forms nil))
    (dolist (entry accessors (|reverse| forms))
      (let* ((accessor (car entry))
             (index (cdr entry))
             (place (if (eq type 'list) `(,'nth ,index structure) `(,'aref structure ,index))))
        (unless (is-inherited-accessor accessor options)
          (setq forms (cons `(defun ,accessor (structure)
                               ,(if type place `(slot structure ',name ,(1+ index))))
                            forms))
          (unless (car (key-tail (cddr (nth index slots)) :read-only))
            (setq forms (cons `(defun ,(list 'setf accessor) (new-value structure)
                                 ,(if type
                                      `(setf ,place new-value)
                                      `(set-slot structure ',name ,(1+ index) new-value)))
                              forms))))))))

;; The name that an option gives, or else the usual one. Nil if none is wanted.
(defun structure-helper-name (options key prefix name suffix)
  (let ((arguments (cdr (|atsoc| key options))))
    (if arguments (car arguments) (joined-name prefix name suffix))))

(defun predicate-definitions (name options slots)
  (let* ((type (cadr (|atsoc| :type options)))
         (predicate (and (or (null type) (|atsoc| :named options))
                         (structure-helper-name options :predicate "" name "-P"))))
    (and predicate
         `((defun ,predicate (object)
             ,(if type
                  `(has-structure-name object ',type
                                       ,(position `(0 ',name) slots :test #'equal) ',name)
                  `(is-a object ',name)))))))

(defun copier-definitions (name options)
  (let ((copier (structure-helper-name options :copier "COPY-" name "")))
    (and copier
         `((defun ,copier (structure)
             ,(if (|atsoc| :type options)
                  `(copy-seq structure)
                  `(progn (slot structure ',name 0) (copy-structure structure))))))))

;; With no function, the option brings back the usual printing in spite of an ancestor's.
(defun printer-definitions (name options)
  (let* ((with-depth (|atsoc| :print-function options))
         (option (or with-depth (|atsoc| :print-object options))))
    (and option
         `((defmethod ,'print-object ((structure ,name) stream)
             ,(if (cadr option)
                  `(,(cadr option) structure stream ,@(and with-depth '(0)))
                  `(print-by-default structure stream)))))))
