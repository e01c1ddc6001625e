;;; Places: the forms that setf can store into.
;;;
;;; A place comes to an *expansion*, (bindings stores writer reader). The bindings evaluate its
;;; subforms, once each and in order. The writer is a form that stores the values of the variables
;;; in `stores`, and the reader is a form that gives what is there.
;;;
;;; Most places are stored into by a function called (setf name), which takes the value first. For
;;; a standard place F that needs more, the function F-PLACE takes the form and the environment,
;;; and gives the five values of get-setf-expansion.

(defun place-bindings (expansion) (car expansion))

(defun place-stores (expansion) (cadr expansion))

(defun place-writer (expansion) (caddr expansion))

(defun place-reader (expansion) (cadddr expansion))

(defun get-setf-expansion (place &optional environment)
  "Five values that say how to use a place: variables, the forms to bind them to, variables for
   the new values, a form that stores those, and a form that reads the place."
  (expansion-values (expand-place place environment)))

(defun expansion-values (expansion)
  (values (|mapcar| (place-bindings expansion) #'car)
          (|mapcar| (place-bindings expansion) #'cadr)
          (place-stores expansion)
          (place-writer expansion)
          (place-reader expansion)))

(defun expansion-by (expander place environment)
  (multiple-value-bind (names forms stores writer reader) (funcall expander place environment)
    (list (paired-bindings names forms) stores writer reader)))

(defun paired-bindings (names forms)
  (and names (cons (list (car names) (car forms)) (paired-bindings (cdr names) (cdr forms)))))

(defun expand-place (place environment)
  (cond ((and (consp place) (symbolp (car place))) (expand-compound-place place environment))
        ((not (symbolp place)) (refuse-form "expected a place, but got" place))
        ((symbol-expansion place environment)
         (expand-place (macroexpand-1 place environment) environment))
        (t (let ((store (temporary)))
             (list nil (list store) `(setq ,(check-parameter place) ,store) place)))))

(defun expand-compound-place (place environment)
  (let* ((name (plain-name (car place)))
         (is-global (not (local-operator-meaning (car place) environment)))
         ;; What the library wrote is beyond the reach of the user's definitions.
         (is-private (or (not (eq name (car place))) (is-library-environment environment)))
         (is-users (and is-global (not is-private)))
         (is-built-in (and is-global (or is-private (has-built-in-meaning name environment))))
         (expander (or (and is-users (|get| name '|setf-expander|))
                       (and is-built-in (built-in-companion name "-PLACE"))))
         (plainer (and is-built-in (plainer-accessor name (cdr place)))))
    (cond (expander (expansion-by expander place environment))
          ((and is-users (|get| name '|setf|)) (released-expansion place (|get| name '|setf|)))
          (plainer (expand-place plainer environment))
          ((macro-within (car place) environment)
           (expand-place (macroexpand-1 place environment) environment))
          (t (let ((head (setter-head name is-built-in is-private environment)))
               (call-expansion place 1
                               (lambda (stores arguments) `(,@head ,@stores ,@arguments))))))))

;; How a call of (setf name) starts. The library's own are private, so an alias stands for them.
(defun setter-head (name is-built-in is-private environment)
  (let ((setter (setf-symbol name)))
    (if (and is-built-in
             (not (local-operator-meaning setter environment))
             (or is-private (not (operator-kind setter)))
             (not (eq (|private_name| setter) setter)))
        (list (|private_name| setter))
        `(funcall (function (,'setf ,name))))))

;; What (second x), (cadr x) and their like stand for, or nil.
(defun plainer-accessor (name forms)
  (let ((later (|memq| name '(second third fourth fifth sixth seventh eighth ninth tenth)))
        (in-car (|atsoc| name '((caar . car) (cadr . cdr) (caaar . caar) (caadr . cadr)
                                (cadar . cdar) (caddr . cddr) (caaaar . caaar) (caaadr . caadr)
                                (caadar . cadar) (caaddr . caddr) (cadaar . cdaar)
                                (cadadr . cdadr) (caddar . cddar) (cadddr . cdddr))))
        (in-cdr (|atsoc| name '((cdar . car) (cddr . cdr) (cdaar . caar) (cdadr . cadr)
                                (cddar . cdar) (cdddr . cddr) (cdaaar . caaar) (cdaadr . caadr)
                                (cdadar . cadar) (cdaddr . caddr) (cddaar . cdaar)
                                (cddadr . cdadr) (cdddar . cddar) (cddddr . cdddr)))))
    (cond (later `(nth ,(- 10 (|length| later)) ,@forms))
          ((eq name 'first) `(car ,@forms))
          ((eq name 'rest) `(cdr ,@forms))
          (in-car `(car (,(|private_name| (cdr in-car)) ,@forms)))
          (in-cdr `(cdr (,(|private_name| (cdr in-cdr)) ,@forms))))))

(defun temporaries (count)
  (and (> count 0) (cons (temporary) (temporaries (1- count)))))

;; Gives (bindings . arguments). A literal stays as it is, so that macros can still see it.
(defun bound-arguments (forms)
  (let* ((bindings nil)
         (arguments (|mapcar| forms
                              (lambda (form)
                                (cond ((if (symbolp form) (keywordp form) (constantp form)) form)
                                      (t (setq bindings (cons (list (temporary) form) bindings))
                                         (caar bindings)))))))
    (cons (|reverse| bindings) arguments)))

;; For a place whose subforms are all evaluated. `write` makes the writer from the variables for
;; the `count` new values, and the arguments.
(defun call-expansion (place count write)
  (let ((bound (bound-arguments (cdr place))) (stores (temporaries count)))
    (list (car bound) stores (funcall write stores (cdr bound)) (cons (car place) (cdr bound)))))

;; Runs the body with the stores of an expansion bound to the values of a form.
(defun binding-stores (expansion form body)
  (let ((stores (place-stores expansion)))
    (if (and stores (null (cdr stores)))
        `(let ((,(car stores) ,form)) ,@body)
        `(multiple-value-bind ,stores ,form ,@body))))

;; The expansion's bindings must be in force round this.
(defun store-into (expansion form)
  (let ((writer (place-writer expansion)) (stores (place-stores expansion)))
    (if (and (|eqcar| writer 'setq) (|equal| (cddr writer) stores) (null (cdr stores)))
        `(setq ,(cadr writer) ,form)
        (binding-stores expansion form (list writer)))))

(defun with-bindings (bindings form)
  (if bindings `(let* ,bindings ,form) form))
