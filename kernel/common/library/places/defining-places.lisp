;;; Defining places, and macros that change them.

(defun set-setf-expander (name expander)
  (|remprop| name '|setf|)
  (|put| name '|setf-expander| expander))

(defun place-definition (definer form expander documentation)
  (noted (list :place (cadr form))
         (cons definer (cdr form))
         `((set-setf-expander ',(cadr form) ,expander)
           ,@(documenting (cadr form) 'setf documentation))))

(defmacro define-setf-expander (&whole form name parameters &body body)
  "Like defmacro, but gives the five values of get-setf-expansion for the place (name ...)."
  (place-definition 'define-setf-expander form
                    (expander-form name parameters body `cdr)
                    (caddr (split-body body t))))

(defmacro defsetf (&whole form name updater &rest more)
  "Says how to store into (name ...): by calling an updater with the value last, or by the form
   that (defsetf name parameters (value...) body...) makes."
  (if (listp updater)
      (place-definition 'defsetf form
                        `(long-setf-expander
                          ,(length (car more))
                          (lambda ,(car more) ,(expander-form name updater (cdr more) `cdr)))
                        (caddr (split-body (cdr more) t)))
      (place-definition 'defsetf form `(short-setf-expander ',updater) (car more))))

(defun short-setf-expander (updater)
  (lambda (place environment)
    (expansion-values
     (call-expansion place 1 (lambda (stores arguments) `(,updater ,@arguments ,@stores))))))

;; `writer-for` takes the `count` stores, and gives a macro function that makes the writer.
(defun long-setf-expander (count writer-for)
  (lambda (place environment)
    (expansion-values
     (call-expansion place count
                     (lambda (stores arguments)
                       (funcall (apply writer-for stores)
                                (cons (car place) arguments)
                                environment))))))

(defmacro define-modify-macro (&whole form name parameters function &optional documentation)
  "Defines a macro like incf, which stores (function old-value argument...) in a place."
  (let* ((place (temporary))
         (environment (temporary))
         (rest (|memq| '&rest parameters))
         (names (|mapcar| (|delete| '&optional (ldiff parameters rest))
                          (lambda (parameter) (if (consp parameter) (car parameter) parameter)))))
    (noted (list :operator name)
           (cons 'define-modify-macro (cdr form))
           `((defmacro ,name (,place ,@parameters &environment ,environment)
               ,@(and documentation (list documentation))
               (modify-place ,place ,environment ',function (list* ,@names ,(cadr rest))))))))
