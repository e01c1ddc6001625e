;;; setf and its family. Each evaluates the subforms of a place once, from left to right.

(defmacro setf (&whole form &rest pairs)
  "Stores each value in the place before it, such as a variable, (car x) or (gethash k table)."
  (cond ((oddp (length pairs)) (malformed form))
        ((cddr pairs) `(progn (setf ,(car pairs) ,(cadr pairs)) (setf ,@(cddr pairs))))
        (pairs (update (car pairs) (lambda (old) (cadr pairs))))))

;; `change` makes the form for the new value from the form that reads the old one.
(defun update (place change)
  (let* ((expansion (expand-place place))
         (store (place-writer expansion (funcall change (place-reader expansion)))))
    (if (place-bindings expansion) `(let* ,(place-bindings expansion) ,store) store)))

;; The old value is read last, since the forms may change it.
(defun update-by (place function forms)
  (let ((bindings (temporaries-for forms)))
    (update place
            (lambda (old) `(let ,bindings (,function ,old ,@(|mapcar| bindings #'car)))))))

(defmacro incf (place &optional (step 1))
  "Adds to the number in a place."
  (if (atom step) (update place (lambda (old) `(+ ,old ,step))) (update-by place `+ (list step))))

(defmacro decf (place &optional (step 1))
  "Subtracts from the number in a place."
  (if (atom step) (update place (lambda (old) `(- ,old ,step))) (update-by place `- (list step))))

(defmacro define-modify-macro (&whole form name parameters function &optional documentation)
  "Defines a macro like incf, which stores (function old-value argument...) in a place."
  (let ((place (temporary)) (rest (cadr (member '&rest parameters))) (names nil))
    (dolist (parameter (ldiff parameters (member '&rest parameters)))
      (unless (eq parameter '&optional)
        (push (if (consp parameter) (car parameter) parameter) names)))
    (noted (list :operator name)
           (cons 'define-modify-macro (cdr form))
           `((defmacro ,name (,place ,@parameters)
               (update-by ,place ',function (list* ,@(reverse names) ,rest)))))))

(defmacro push (item place)
  "Puts an item on the front of the list in a place."
  (let ((value (temporary)))
    `(let ((,value ,item)) ,(update place (lambda (old) `(cons ,value ,old))))))

(defmacro pushnew (item place &rest options)
  "Like push, unless the item is a member already. It takes :test and :key."
  (let ((value (temporary)))
    `(let ((,value ,item)) ,(update place (lambda (old) `(adjoin ,value ,old ,@options))))))

(defmacro pop (place)
  "Removes the first element of the list in a place, and gives it."
  (let ((expansion (expand-place place)) (list (temporary)))
    `(let* (,@(place-bindings expansion) (,list ,(place-reader expansion)))
       ,(place-writer expansion `(cdr ,list))
       (car ,list))))

(defmacro remf (place key)
  "Removes a key from the property list in a place, and says whether it was there."
  (let ((expansion (expand-place place)) (name (temporary)) (list (temporary)))
    `(let* (,@(place-bindings expansion) (,name ,key) (,list ,(place-reader expansion)))
       ,(place-writer expansion `(without-property ,list ,name))
       (consp (key-tail ,list ,name)))))

(defmacro psetf (&whole form &rest pairs)
  "Like setf, but works out all the values before it stores any."
  (let ((bindings nil) (stores nil))
    (when (oddp (length pairs)) (malformed form))
    (|while| pairs
      (let ((expansion (expand-place (pop pairs))) (value (temporary)))
        (setq bindings `(,@bindings ,@(place-bindings expansion) (,value ,(pop pairs))))
        (push (place-writer expansion value) stores)))
    `(let* ,bindings ,@(reverse stores) nil)))

;; Moves each value to the place before, and gives the one that was in the first.
(defun shift-places (places last-form)
  (let* ((expansions (mapcar #'expand-place places))
         (values (temporaries-for (append (mapcar #'place-reader expansions) last-form)))
         (names (mapcar #'car values)))
    `(let* (,@(all-bindings expansions) ,@values)
       ,@(all-writers expansions (append (cdr names) names))
       ,(car names))))

(defmacro rotatef (&rest places)
  "Moves the value of each place to the one before, and that of the first to the last."
  `(progn ,(shift-places places nil) nil))

(defmacro shiftf (place &rest more)
  "Moves each value to the place before it, and gives the old value of the first."
  (shift-places (cons place (butlast more)) (last more)))
