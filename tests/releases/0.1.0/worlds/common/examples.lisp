;;; Stores a form in every way that can tie it to the macros of this release: as the source of a
;;; closure, as each stage of its expansion, and as a closure of the last stage.
;;;
;;; The form may use n, which is 3. Within it, (held x) is x, and also stores a closure that was
;;; made at that very place. A form with no held is not run before the world is stored.

(defvar *examples* nil)
(defvar *holding* nil)

(defmacro held (form) `(hold (lambda () ,form)))

(defun hold (closure)
  (push closure *holding*)
  (funcall closure))

(defun is-call-of (form name)
  (and (symbolp (car form)) (string-equal (car form) name)))

;; The source that a definition keeps is not code.
(defun expand-outermost (form)
  (cond ((or (atom form) (is-call-of form "QUOTE") (is-call-of form "DEFINITION")) form)
        ((is-call-of form "LOCAL-FUNCTIONS")
         (let ((body (expand-each (cdddr form))))
           (if (eq body (cdddr form)) form (append (subseq form 0 3) body))))
        ((and (symbolp (car form)) (macro-function (car form))) (macroexpand-1 form))
        (t (expand-each form))))

(defun expand-each (forms)
  (if (atom forms) forms (share forms (expand-outermost (car forms)) (expand-each (cdr forms)))))

;; What has not changed stays the same object.
(defun share (old first rest)
  (if (and (eq first (car old)) (eq rest (cdr old))) old (cons first rest)))

(defun stages (form)
  (let ((next (expand-outermost form)))
    (and (not (eq next form)) (cons next (stages next)))))

(defun closure-of (form) (eval `(let ((n 3)) (lambda () ,form))))

(defun mentions (tree name)
  (if (consp tree) (or (mentions (car tree) name) (mentions (cdr tree) name)) (eq tree name)))

(defun store-example (name form)
  (let* ((expansions (reverse (stages form)))
         (closures (list (closure-of (first expansions)) (closure-of form)))
         (*holding* nil))
    (when (mentions form 'held) (funcall (second closures)))
    (push (list name expansions closures (reverse *holding*)) *examples*)
    name))

(defmacro example (name form) `(store-example ',name ',form))

;; The different values that the stored forms give, and then those of the held closures.
(defun ask (name)
  (destructuring-bind (expansions closures held) (cdr (assoc name *examples*))
    (let ((*holding* nil))
      (list (remove-duplicates (mapcar #'funcall (append (mapcar #'closure-of expansions) closures))
                               :test #'equal)
            (mapcar #'funcall held)))))

(defmacro all (form) `(multiple-value-list ,form))
(defmacro fails (form type) `(handler-case (progn ,form :no-error) (,type () :failed)))
