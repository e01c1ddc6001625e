;;; Structures.
;;;
;;; A name's |structure| property is (layout . slots). The layout, which each instance starts
;;; with, is ((name ancestor...) slot-name...), and a slot is (name default option...).

(defun joined-name (&rest parts)
  (values (intern (apply #'|concat| (mapcar #'string parts)))))

(defun structure-named (name)
  (or (get name '|structure|) (expected "the name of a structure" name)))

;; The arguments of an option, or `default` if it is absent or has none.
(defun structure-option (options key default)
  (or (cdr (find key options :key (lambda (option) (and (consp option) (car option))))) default))

(defmacro defstruct (header &rest descriptions)
  "Defines a type with named slots, and make-name, name-p, copy-name and name-slot for each.
   The header is the name, or a list of it and :include, :constructor, :conc-name, :predicate,
   :copier, :print-function or :print-object options."
  (let* ((name (if (consp header) (car header) header))
         (options (and (consp header) (cdr header)))
         (included (structure-option options :include nil))
         (parent (if included (structure-named (car included)) '(((structure-object)))))
         (slots (append (mapcar (lambda (slot)
                                  (or (assoc (car slot) (as-slots (cdr included))) slot))
                                (cdr parent))
                        (as-slots (remove-if #'stringp descriptions))))
         (layout (cons (cons name (caar parent)) (mapcar #'car slots))))
    (check-structure-options options)
    (noted (list :type name)
           (list* 'defstruct header descriptions)
           `((|put| ',name '|structure| ',(cons layout slots))
             ,@(structure-constructors name options layout slots)
             ,@(structure-accessors name options slots)
             ,@(structure-helpers name options)))))

;; Makes a list of each that is only a name.
(defun as-slots (descriptions)
  (mapcar (lambda (slot) (if (consp slot) slot (list slot))) descriptions))

(defun check-structure-options (options)
  (dolist (option (as-slots options))
    (unless (member (car option) '(:include :constructor :conc-name :predicate :copier
                                   :print-function :print-object))
      (fail (format nil "the ~S option of defstruct is left out" (car option))))))

(defun structure-constructors (name options layout slots)
  (let ((usual (joined-name "MAKE-" name)))
    (loop for (nil . arguments) in (or (remove :constructor (as-slots options)
                                               :key #'car :test-not #'eq)
                                       '((:constructor)))
          when (or (null arguments) (car arguments))
            collect (if (cdr arguments)
                        (positional-constructor (car arguments) (cadr arguments) layout slots)
                        (keyword-constructor (or (car arguments) usual) layout slots)))))

;; Its variables are its own, so that no default sees another slot or binds a special variable.
(defun keyword-constructor (name layout slots)
  (let ((keys (mapcar (lambda (slot)
                        `((,(keyword-named (car slot)) ,(make-symbol (string (car slot))))
                          ,(cadr slot)))
                      slots)))
    `(defun ,name (&key ,@keys) (new-instance ',layout ,@(mapcar #'cadar keys)))))

(defun positional-constructor (name parameters layout slots)
  (let ((names (mapcar #'car (as-slots parameters)))
        (optional (member-if (lambda (x) (member x '(&optional &key))) parameters)))
    `(defun ,name (,@(ldiff parameters optional)
                   ,@(mapcar (lambda (x) (if (assoc x slots) (list x (cadr (assoc x slots))) x))
                             optional))
       (new-instance ',layout
                     ,@(mapcar (lambda (slot) (if (member (car slot) names) (car slot) (cadr slot)))
                               slots)))))

(defun structure-accessors (name options slots)
  (let* ((option (assoc :conc-name (as-slots options)))
         (prefix (if option (or (cadr option) "") (joined-name name "-"))))
    (loop for slot in slots
          for index from 1
          for accessor = (joined-name prefix (car slot))
          collect `(defun ,accessor (structure) (slot structure ',name ,index))
          unless (getf (cddr slot) :read-only)
            collect `(defun ,(list 'setf accessor) (new-value structure)
                       (set-slot structure ',name ,index new-value)))))

(defun structure-helpers (name options)
  (let ((predicate (car (structure-option options :predicate (list (joined-name name "-P")))))
        (copier (car (structure-option options :copier (list (joined-name "COPY-" name)))))
        (with-depth (structure-option options :print-function nil))
        (printer (structure-option options :print-object nil)))
    (list (and predicate `(defun ,predicate (object) (is-a object ',name)))
          (and copier `(defun ,copier (structure) (copy-structure structure)))
          (and (or printer with-depth)
               `(defmethod ,'print-object ((structure ,name) stream)
                  (,(car (or printer with-depth)) structure stream ,@(and with-depth '(0))))))))

(defun copy-structure (structure)
  "A new structure with the same values in its slots."
  (unless (consp (instance-kind structure)) (expected "a structure" structure))
  (apply #'new-instance (instance-fields structure)))

;; For #S(name :slot value...).
(defun read-structure (list)
  (destructuring-bind (layout . slots) (structure-named (car list))
    (check-keys (cdr list) (mapcar #'keyword-named (cdr layout)) (car list))
    (apply #'new-instance
           layout
           (mapcar (lambda (slot)
                     (let ((given (key-tail (cdr list) (keyword-named (car slot)))))
                       (if given (car given) (eval-one (cadr slot)))))
                   slots))))

(defun slot-index (instance name)
  (1+ (or (and (consp (instance-kind instance)) (position name (cdr (instance-kind instance))))
          (expected (format nil "something with a slot called ~S" name) instance))))

(defun slot-value (instance name)
  "A slot of a structure or a condition."
  (slot instance nil (slot-index instance name)))

(defun (setf slot-value) (value instance name)
  (set-slot instance nil (slot-index instance name) value))
