;;; Structures, once they are defined.
;;;
;;; A name's |structure| property is its *definition*, (layout . slots). The layout, which each
;;; instance starts with, is ((name ancestor...) slot-name...), and a slot is
;;; (name default option...).

(defun structure-layout (definition) (car definition))

(defun structure-lineage (definition) (caar definition))

(defun structure-slots (definition) (cdr definition))

(defun structure-named (name)
  (or (and (symbolp name) (get name '|structure|)) (expected "the name of a structure" name)))

(defun blank-structure (definition)
  (apply #'new-instance
         (structure-layout definition)
         (make-list (length (structure-slots definition)))))

(defun copy-structure (structure)
  "A new structure with the same values in its slots."
  (unless (is-a structure 'structure-object) (wrong-type structure 'structure-object))
  (apply #'new-instance (instance-fields structure)))

;; A (name . value) for each slot.
(defun structure-slot-values (structure)
  (mapcar #'cons (cdr (instance-kind structure)) (cdr (instance-fields structure))))

;; For #S(name slot value...). Only the keyword constructor sees the variables round the defaults.
(defun read-structure (list)
  (let ((definition (structure-named (car list)))
        (constructor (get (car list) '|structure constructor|))
        (arguments (loop for (key value) on (check-keys (cdr list) t (car list)) by #'cddr
                         collect (keyword-named key)
                         collect value)))
    (if (and (eq (car constructor) definition) (fboundp (cdr constructor)))
        (apply (cdr constructor) arguments)
        (let ((keys (mapcar #'keyword-named (cdr (structure-layout definition)))))
          (check-keys arguments keys (car list))
          (apply #'new-instance
                 (structure-layout definition)
                 (mapcar (lambda (slot key)
                           (let ((given (key-tail arguments key)))
                             (if given (car given) (eval-one (cadr slot)))))
                         (structure-slots definition)
                         keys))))))

;; `accessors` has a (name . index) for each, so that a structure that includes this one can tell.
(defun define-structure (name definition is-typed accessors constructor documentation)
  (|remprop| name (if is-typed '|structure| '|typed structure|))
  (|remprop| name '|condition|)
  (forget-plan name)
  (|put| name (if is-typed '|typed structure| '|structure|) definition)
  (|put| name '|structure accessors| accessors)
  (|put| name '|structure constructor| (and constructor (cons definition constructor)))
  (when documentation (note-documentation name 'structure documentation)))

;; The predicate of a :named structure that is a list or a vector.
(defun has-structure-name (x type index name)
  (if (eq type 'list)
      (progn (|while| (and (consp x) (> index 0)) (setq x (cdr x) index (1- index)))
             (|eqcar| x name))
      (and (typep x type) (< index (length x)) (eq (aref x index) name))))
