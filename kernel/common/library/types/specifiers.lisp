;;; Type specifiers, and deftype.
;;;
;;; Most specifiers are short for others. `core-type` spells them out, so that the rest of this
;;; chapter need only know of names, classes and lists that start with one of these:
;;;
;;;   and or not member satisfies cons integer rational float real complex array simple-array
;;;   function values
;;;
;;; Any function may need this file in order to be analysed, so it must not use typep or typecase.

(defmacro deftype (name parameters &body body)
  "Defines a name for the type that the body gives. An optional parameter is * unless given."
  (unless (and name (symbolp name)) (bad-program "~S cannot be the name of a type" name))
  (noted (list :type name)
         (list* 'deftype name parameters body)
         `((define-type ',name ,(expander-form name (with-star-defaults parameters nil) body `cdr))
           ,@(documenting name 'type (nth-value 2 (parse-body body t))))))

;; `section` is the last lambda keyword.
(defun with-star-defaults (parameters section)
  (cond
    ((atom parameters) parameters)
    ((and (|eqcar| parameters '&environment) (consp (cdr parameters)))
     (list* (car parameters) (cadr parameters) (with-star-defaults (cddr parameters) section)))
    (t (let* ((parameter (car parameters))
              (is-keyword (|memq| parameter '(&optional &rest &body &key &allow-other-keys &aux))))
         (cons (cond (is-keyword parameter)
                     ((null section) (with-star-defaults parameter nil))
                     ((not (|memq| section '(&optional &key))) parameter)
                     ((atom parameter) (list parameter ''*))
                     ((cdr parameter) parameter)
                     (t (list (car parameter) ''*)))
               (with-star-defaults (cdr parameters) (if is-keyword parameter section)))))))

(defun define-type (name expander)
  (when (is-defined-type name) (forget-type-tests))
  (|put| name '|type_expander| expander))

;; Images of the first release have the second property, whose function takes the arguments.
(defun is-defined-type (name)
  (and (symbolp name) (or (get name '|type_expander|) (get name '|deftype|))))

;; Follows deftype until the specifier is not one that it defined. The parts are left as they are.
(defun expand-type (type)
  (let ((name (if (consp type) (car type) type)))
    (if (is-defined-type name)
        (let ((whole (if (consp type) type (list type))) (expander (get name '|type_expander|)))
          (expand-type
           (if expander (funcall expander whole nil) (apply (get name '|deftype|) (cdr whole)))))
        type)))

;; An argument of a specifier, counting from 1. One that is left out is *.
(defun type-argument (type index)
  (let ((tail (nthcdr index type)))
    (if tail (car tail) '*)))

;; The same, for an argument that is itself a type.
(defun part-type (type index)
  (let ((part (type-argument type index)))
    (if (eq part '*) t part)))

(defun core-type (specifier)
  (let ((type (expand-type specifier)))
    (if (consp type) (spell-out-type type) type)))

(defun spell-out-type (type)
  (let ((first (type-argument type 1)))
    (case (car type)
      (eql (cons 'member (cdr (check-type-arguments type 1))))
      ((not satisfies) (check-type-arguments type 1))
      (mod (list 'integer 0 (1- (check-type-size first type))))
      (unsigned-byte
       (list 'integer 0 (if (eq first '*) '* (1- (ash 1 (check-type-size first type))))))
      (signed-byte (if (eq first '*)
                       'integer
                       (let ((half (ash 1 (1- (check-type-size first type)))))
                         (list 'integer (- half) (1- half)))))
      ((short-float single-float double-float long-float) (cons 'float (cdr type)))
      (vector (list 'array first (list (type-argument type 2))))
      (simple-vector (list 'simple-array t (list first)))
      (string (list 'or (list 'base-string first) (list 'vector nil first)))
      (simple-string
       (list 'or (list 'simple-base-string first) (list 'simple-array nil (list first))))
      (base-string (list 'array 'character (list first)))
      (simple-base-string (list 'simple-array 'character (list first)))
      (bit-vector (list 'array 'bit (list first)))
      (simple-bit-vector (list 'simple-array 'bit (list first)))
      ((and or member cons integer rational float real complex array simple-array function values)
       type)
      (t (if (cdr type) type (car type))))))

(defun check-type-arguments (type count)
  (if (eql (length (cdr type)) count) type (expected "a type" type)))

(defun check-type-size (size type)
  (if (and (integerp size) (> size 0)) size (expected "a type" type)))
