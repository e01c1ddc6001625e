;;; setf and its family. Each evaluates the subforms of a place once, from left to right.

(defun is-plain-variable (form environment)
  (and (symbolp form) (not (symbol-expansion form environment))))

(defmacro setf (&whole form &rest pairs &environment environment)
  "Stores each value in the place before it, such as a variable, (car x) or (gethash k table)."
  (let ((stores nil))
    (|while| pairs
      (unless (cdr pairs) (malformed form))
      (setq stores (cons (assignment (car pairs) (cadr pairs) environment) stores)
            pairs (cddr pairs)))
    (if (cdr stores) `(progn ,@(|reverse| stores)) (car stores))))

(defun assignment (place form environment)
  (if (is-plain-variable place environment)
      `(setq ,(check-parameter place) ,form)
      (update place environment (lambda (old) form))))

;; `change` makes the form for the new value from the form that reads the old one.
(defun update (place environment change)
  (if (is-plain-variable place environment)
      `(setq ,(check-parameter place) ,(funcall change place))
      (let ((expansion (expand-place place environment)))
        (with-bindings (place-bindings expansion)
                       (store-into expansion (funcall change (place-reader expansion)))))))

;; The old value is read last, since the forms may change it.
(defun modify-place (place environment function forms)
  (let ((bound (bound-arguments forms)))
    (update place environment
            (lambda (old) (with-bindings (car bound) `(,function ,old ,@(cdr bound)))))))

(defun step-number (place environment function step)
  (if (or (numberp step) (is-plain-variable step environment))
      (update place environment (lambda (old) (list function old step)))
      (modify-place place environment function (list step))))

(defmacro incf (place &optional (step 1) &environment environment)
  "Adds to the number in a place."
  (step-number place environment `+ step))

(defmacro decf (place &optional (step 1) &environment environment)
  "Subtracts from the number in a place."
  (step-number place environment `- step))

(defmacro push (item place &environment environment)
  "Puts an item on the front of the list in a place."
  (let ((value (temporary)))
    `(let ((,value ,item)) ,(update place environment (lambda (old) `(cons ,value ,old))))))

(defmacro pushnew (item place &rest options &environment environment)
  "Like push, unless the item is a member already. It takes :test and :key."
  (let ((value (temporary)))
    `(let ((,value ,item))
       ,(update place environment (lambda (old) `(adjoin ,value ,old ,@options))))))

(defmacro pop (place &environment environment)
  "Removes the first element of the list in a place, and gives it."
  (let ((expansion (expand-place place environment)) (list (temporary)))
    `(let* (,@(place-bindings expansion) (,list ,(place-reader expansion)))
       ,(store-into expansion `(cdr ,list))
       (car ,list))))

(defmacro remf (place key &environment environment)
  "Removes a key from the property list in a place, and says whether it was there."
  (let ((expansion (expand-place place environment))
        (name (temporary)) (list (temporary)) (is-there (temporary)))
    `(let* (,@(place-bindings expansion)
            (,name ,key)
            (,list ,(place-reader expansion))
            (,is-there (consp (key-tail ,list ,name))))
       ,(store-into expansion `(without-property ,list ,name))
       ,is-there)))

;; Binds the stores of each expansion to the values of its form, and then runs the body. With
;; `is-interleaved`, the subforms of each place are evaluated just before its form.
(defun binding-all-stores (expansions forms is-interleaved body)
  (if expansions
      (list (with-bindings (and is-interleaved (place-bindings (car expansions)))
                           (binding-stores (car expansions) (car forms)
                                           (binding-all-stores (cdr expansions) (cdr forms)
                                                               is-interleaved body))))
      body))

(defun parallel-assignment (form check environment)
  (let ((expansions nil) (forms nil) (pairs (cdr form)))
    (|while| pairs
      (unless (cdr pairs) (malformed form))
      (setq expansions (cons (expand-place (funcall check (car pairs)) environment) expansions)
            forms (cons (cadr pairs) forms)
            pairs (cddr pairs)))
    (setq expansions (|reverse| expansions))
    (car (binding-all-stores expansions (|reverse| forms) t
                             `(,@(|mapcar| expansions #'place-writer) nil)))))

(defmacro psetf (&whole form &rest pairs &environment environment)
  "Like setf, but works out all the values before it stores any."
  (parallel-assignment form #'identity environment))

(defmacro psetq (&whole form &rest pairs &environment environment)
  "Like setq, but works out all the values before it sets any name."
  (parallel-assignment form #'check-parameter environment))

(defmacro rotatef (&rest places &environment environment)
  "Moves the value of each place to the one before, and that of the first to the last."
  (let* ((expansions (expand-places places environment))
         (readers (|mapcar| expansions #'place-reader)))
    `(let* ,(all-bindings expansions)
       ,@(binding-all-stores expansions `(,@(cdr readers) ,(car readers)) nil
                             `(,@(|mapcar| expansions #'place-writer) nil)))))

(defmacro shiftf (place next &rest more &environment environment)
  "Moves each value to the place before it, and gives the old value of the first."
  (let* ((backwards (|reverse| (list* place next more)))
         (expansions (expand-places (|reverse| (cdr backwards)) environment))
         (readers (|mapcar| expansions #'place-reader))
         (old (temporaries (|length| (place-stores (car expansions))))))
    `(let* ,(all-bindings expansions)
       ,(binding-stores (list nil old) (car readers)
                        (binding-all-stores expansions `(,@(cdr readers) ,(car backwards)) nil
                                            `(,@(|mapcar| expansions #'place-writer)
                                              (values ,@old)))))))
