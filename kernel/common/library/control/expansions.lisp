;;; What macroexpand shows for the macros that the analyser deals with by itself.

(defmacro when-expansion (test &body body) `(if ,test (progn ,@body) nil))

(defmacro unless-expansion (test &body body) `(if ,test nil (progn ,@body)))

(defmacro and-expansion (&rest forms)
  (cond ((null forms) t)
        ((cdr forms) `(if ,(car forms) (and ,@(cdr forms)) nil))
        (t `(progn ,(car forms)))))

(defmacro or-expansion (&rest forms)
  (let ((value (temporary)))
    (if (cdr forms)
        `(let ((,value ,(car forms))) (if ,value ,value (or ,@(cdr forms))))
        `(progn ,(car forms)))))

(defmacro cond-expansion (&whole form &rest clauses)
  (let ((clause (car clauses)) (others (and (cdr clauses) `(cond ,@(cdr clauses)))))
    (cond ((null clauses) nil)
          ((atom clause) (malformed form))
          ((cdr clause) `(if ,(car clause) (progn ,@(cdr clause)) ,others))
          (t `(or ,(car clause) ,others)))))

(defmacro return-expansion (&optional value) `(return-from nil ,value))

(defmacro lambda-expansion (parameters &body body) `(function (lambda ,parameters ,@body)))
