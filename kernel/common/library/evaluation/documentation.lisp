;;; Documentation strings.

(defun documentation (name kind)
  "The string that starts the body of one of your functions or macros, or nil."
  (let ((body (cdddr (source-of name))))
    (and (eq kind 'function) (stringp (car body)) (cdr body) (car body))))

(defun note-documentation (name kind string) (|put| name '|documentation| string))
