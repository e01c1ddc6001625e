;;; What only the expansions in the first release's images call.

(defun fell-through (value choices)
  (no-clause-fits value (cons 'member choices)))

(defun update-by (place function forms)
  (modify-place place *%environment* function forms))

;; Its defsetf left a function from the variables for the value and the arguments to a form.
(defun released-expansion (form expander)
  (call-expansion form 1 (lambda (stores arguments) (apply expander (car stores) arguments))))
