;;; Taking conses apart. Unlike Standard Lisp's, these give nil for nil.

(defun car (list)
  "The first half of a cons: the first element of a list."
  (and list (|car| list)))

(defun cdr (list)
  "The second half of a cons: the rest of a list."
  (and list (|cdr| list)))

(defun (setf car) (value cons) (rplaca cons value) value)

(defun (setf cdr) (value cons) (rplacd cons value) value)

(defun rest (list)
  "All but the first element."
  (cdr list))

(defun first (list)
  "The first element."
  (car list))

(defun second (list)
  "The second element."
  (cadr list))

(defun third (list)
  "The third element."
  (caddr list))

(defun fourth (list)
  "The fourth element."
  (cadddr list))

(defun fifth (list)
  "The fifth element."
  (nth 4 list))

(defun sixth (list)
  "The sixth element."
  (nth 5 list))

(defun seventh (list)
  "The seventh element."
  (nth 6 list))

(defun eighth (list)
  "The eighth element."
  (nth 7 list))

(defun ninth (list)
  "The ninth element."
  (nth 8 list))

(defun tenth (list)
  "The tenth element."
  (nth 9 list))

(defun caar (list)
  "The car of the car."
  (car (car list)))

(defun cadr (list)
  "The car of the cdr."
  (car (cdr list)))

(defun cdar (list)
  "The cdr of the car."
  (cdr (car list)))

(defun cddr (list)
  "The cdr of the cdr."
  (cdr (cdr list)))

(defun caaar (list)
  "The car of the car of the car."
  (car (car (car list))))

(defun caadr (list)
  "The car of the car of the cdr."
  (car (car (cdr list))))

(defun cadar (list)
  "The car of the cdr of the car."
  (car (cdr (car list))))

(defun caddr (list)
  "The car of the cdr of the cdr."
  (car (cdr (cdr list))))

(defun cdaar (list)
  "The cdr of the car of the car."
  (cdr (car (car list))))

(defun cdadr (list)
  "The cdr of the car of the cdr."
  (cdr (car (cdr list))))

(defun cddar (list)
  "The cdr of the cdr of the car."
  (cdr (cdr (car list))))

(defun cdddr (list)
  "The cdr of the cdr of the cdr."
  (cdr (cdr (cdr list))))

(defun caaaar (list)
  "The car of the car of the car of the car."
  (car (car (car (car list)))))

(defun caaadr (list)
  "The car of the car of the car of the cdr."
  (car (car (car (cdr list)))))

(defun caadar (list)
  "The car of the car of the cdr of the car."
  (car (car (cdr (car list)))))

(defun caaddr (list)
  "The car of the car of the cdr of the cdr."
  (car (car (cdr (cdr list)))))

(defun cadaar (list)
  "The car of the cdr of the car of the car."
  (car (cdr (car (car list)))))

(defun cadadr (list)
  "The car of the cdr of the car of the cdr."
  (car (cdr (car (cdr list)))))

(defun caddar (list)
  "The car of the cdr of the cdr of the car."
  (car (cdr (cdr (car list)))))

(defun cadddr (list)
  "The car of the cdr of the cdr of the cdr."
  (car (cdr (cdr (cdr list)))))

(defun cdaaar (list)
  "The cdr of the car of the car of the car."
  (cdr (car (car (car list)))))

(defun cdaadr (list)
  "The cdr of the car of the car of the cdr."
  (cdr (car (car (cdr list)))))

(defun cdadar (list)
  "The cdr of the car of the cdr of the car."
  (cdr (car (cdr (car list)))))

(defun cdaddr (list)
  "The cdr of the car of the cdr of the cdr."
  (cdr (car (cdr (cdr list)))))

(defun cddaar (list)
  "The cdr of the cdr of the car of the car."
  (cdr (cdr (car (car list)))))

(defun cddadr (list)
  "The cdr of the cdr of the car of the cdr."
  (cdr (cdr (car (cdr list)))))

(defun cdddar (list)
  "The cdr of the cdr of the cdr of the car."
  (cdr (cdr (cdr (car list)))))

(defun cddddr (list)
  "The cdr of the cdr of the cdr of the cdr."
  (cdr (cdr (cdr (cdr list)))))
