;;; Places: the forms that setf can store into.
;;;
;;; A place comes to (bindings reader . writer). The bindings evaluate its subforms, once each and
;;; in order. The reader is a form, and the writer makes a form that stores a given one.
;;; Most places are stored into by a function called (setf name), which takes the value first.

(defun place-bindings (expansion) (car expansion))

(defun place-reader (expansion) (cadr expansion))

(defun place-writer (expansion form) (funcall (cddr expansion) form))

(defun expand-place (place)
  (cond ((symbolp place) (list* nil place (lambda (form) `(setq ,(check-parameter place) ,form))))
        ((or (atom place) (not (symbolp (car place)))) (expected "a place" place))
        ((plainer-place place) (expand-place (plainer-place place)))
        ((eq (car place) 'getf) (expand-getf (cadr place) (cddr place)))
        ((eq (car place) 'values) (expand-values (|mapcar| (cdr place) #'expand-place)))
        ((and (is-macro-call place) (not (get (car place) '|setf|)))
         (expand-place (|macroexpand1| place)))
        (t (expand-call (car place) (cdr place)))))

;; What (second x), (cadr x) and their like stand for, or nil.
(defun plainer-place (place)
  (let ((later (|memq| (car place)
                       '(second third fourth fifth sixth seventh eighth ninth tenth)))
        (letters (elements (symbol-name (car place)))))
    (cond (later (list* 'nth (- 10 (length later)) (cdr place)))
          ((eq (car place) 'first) (cons 'car (cdr place)))
          ((eq (car place) 'rest) (cons 'cdr (cdr place)))
          ((is-composition letters)
           (list (if (eq (cadr letters) #\A) 'car 'cdr)
                 (cons (symbol-spelt (list-string (cons #\C (cddr letters)))) (cdr place)))))))

(defun is-composition (letters)
  (and (|memq| (length letters) '(4 5 6))
       (eq (car letters) #\C)
       (eq (|last| letters) #\R)
       (= (length (|filter| letters (lambda (letter) (|memq| letter '(#\A #\D)))))
          (- (length letters) 2))))

(defun temporaries-for (forms)
  (|mapcar| forms (lambda (form) (list (temporary) form))))

(defun expand-call (name forms)
  (let* ((bindings (temporaries-for forms))
         (arguments (|mapcar| bindings #'car))
         (expander (get name '|setf|)))
    (list* bindings
           (cons name arguments)
           (lambda (form)
             (if expander
                 (let ((value (temporary)))
                   `(let ((,value ,form)) ,(apply expander (cons value arguments))))
                 `(,(callable-symbol (list 'setf name)) ,form ,@arguments))))))

(defun expand-getf (place forms)
  (let ((list (expand-place place)) (bindings (temporaries-for forms)) (value (temporary)))
    (list* (|append| (place-bindings list) bindings)
           `(getf ,(place-reader list) ,@(|mapcar| bindings #'car))
           (lambda (form)
             `(let ((,value ,form))
                ,(place-writer list `(with-property ,(place-reader list) ,(caar bindings) ,value))
                ,value)))))

(defun expand-values (expansions)
  (let ((names (|mapcar| expansions (lambda (expansion) (temporary)))))
    (list* (all-bindings expansions)
           `(values ,@(|mapcar| expansions #'place-reader))
           (lambda (form)
             `(multiple-value-bind ,names ,form (values ,@(all-writers expansions names)))))))

(defun all-bindings (expansions)
  (and expansions (|append| (place-bindings (car expansions)) (all-bindings (cdr expansions)))))

(defun all-writers (expansions forms)
  (and expansions
       (cons (place-writer (car expansions) (car forms))
             (all-writers (cdr expansions) (cdr forms)))))

(defmacro defsetf (name updater &rest long-form)
  "Says how to store into (name ...): by calling an updater with the value last, or by the form
   that (defsetf name parameters (value) body...) makes."
  (let ((value (temporary)) (arguments (temporary)))
    (noted (list :place name)
           (list* 'defsetf name updater long-form)
           `((|put| ',name '|setf|
                    ,(if (listp updater)
                         `(lambda (,@(car long-form) ,@updater) ,@(cdr long-form))
                         `(lambda (,value &rest ,arguments)
                            (cons ',updater (append ,arguments (list ,value))))))))))
