;;; Generic functions, whose methods are chosen by built-in types, structures and eql.
;;;
;;; A name's |methods| property is a list of (qualifier types . function), most specific first.
;;; The function takes a list of the functions that come after it, and a list of the arguments.

(defun dispatcher (name)
  `(defun ,name (&rest arguments) (call-generic ',(function-symbol name) arguments)))

(defmacro defgeneric (name parameters &rest options)
  "Defines a function that methods are then added to, as by any (:method ...) options."
  (when (assoc :method-combination options)
    (fail "the :METHOD-COMBINATION option of defgeneric is left out"))
  (noted (list :operator name)
         (list* 'defgeneric name parameters (remove :method options :key #'car))
         (cons (dispatcher name)
               (loop for (key . definition) in options
                     when (eq key :method) collect `(defmethod ,name ,@definition)))))

(defmacro defmethod (&whole form name &rest definition)
  "Defines what a function does when its parameters, each a name or (name type), fit.
   :before, :after or :around may come before the parameters."
  (let* ((qualifier (and (keywordp (car definition)) (pop definition)))
         (others (member-if #'is-lambda-keyword (car definition)))
         (required (as-slots (ldiff (car definition) others)))
         (types (mapcar (lambda (parameter) (or (cadr parameter) t)) required)))
    (unless (member qualifier '(nil :before :after :around))
      (expected ":BEFORE, :AFTER or :AROUND" qualifier))
    (noted (list :operator name qualifier types)
           (cons 'defmethod (cdr form))
           `((add-method-function
              ',(function-symbol name)
              ,qualifier
              (list ,@(mapcar #'specializer-form types))
              ,(method-function name (append (mapcar #'car required) others) (cdr definition)))
             ,(dispatcher name)))))

(defun specializer-form (type)
  (if (|eqcar| type 'eql) `(list ',(car type) ,(cadr type)) `(check-class ',type)))

(defun check-class (type)
  (if (or (eq type t) (and (symbolp type) (lineage type)))
      type
      (expected "a built-in type, a structure or a condition" type)))

(defun method-function (name parameters body)
  (let ((next (temporary)) (arguments (temporary)) (aux (member '&aux parameters)))
    ;; Another method may have keys that this one has not.
    (when (member '&key parameters)
      (setq parameters `(,@(ldiff parameters aux) &allow-other-keys ,@aux)))
    `(lambda (,next ,arguments)
       (flet ((call-next-method (&rest arguments) (call-methods ,next (or arguments ,arguments)))
              (next-method-p () (consp ,next)))
         (flet ((,name ,parameters ,@body))
           (apply #',name ,arguments))))))

(defun specificity (type)
  (cond ((consp type) most-positive-fixnum)
        ((eq type 'null) 3)
        (t (length (lineage type)))))

(defun is-more-specific (a b)
  (loop for left in a
        for right in b
        unless (= (specificity left) (specificity right))
          return (> (specificity left) (specificity right))))

(defun add-method-function (name qualifier types function)
  (let ((others (remove-if (lambda (method)
                             (and (eq (car method) qualifier) (equal (cadr method) types)))
                           (get name '|methods|))))
    (|put| name '|methods|
           (sort (cons (list* qualifier types function) others) #'is-more-specific :key #'cadr))))

(defun applicable-methods (name qualifier arguments)
  (loop for (kind types . function) in (get name '|methods|)
        when (and (eq kind qualifier)
                  (loop for type in types for x in arguments always (typep x type)))
          collect function))

(defun call-methods (functions arguments)
  (if functions
      (funcall (car functions) (cdr functions) arguments)
      (error "there is no next method for ~S" arguments)))

(defun call-generic (name arguments)
  (let ((primaries (applicable-methods name nil arguments)))
    (cond ((null primaries) (error "~S has no method for ~S" name arguments))
          ((some #'car (get name '|methods|))
           (call-methods (append (applicable-methods name :around arguments)
                                 (list (lambda (next arguments)
                                         (call-inner name primaries arguments))))
                         arguments))
          (t (call-methods primaries arguments)))))

(defun call-inner (name primaries arguments)
  (dolist (function (applicable-methods name :before arguments))
    (funcall function nil arguments))
  (multiple-value-prog1 (call-methods primaries arguments)
    (dolist (function (reverse (applicable-methods name :after arguments)))
      (funcall function nil arguments))))
