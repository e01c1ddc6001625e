;;; Laying out code over several lines, for pprint, the editor and save.

;; For a form that has a body, how many of its parts come before that.
(defun head-length (operator)
  (case operator
    ((defun defmacro defmethod do do* destructuring-bind multiple-value-bind) 3)
    ((lambda let let* flet labels macrolet when unless dolist dotimes case ecase typecase block
      catch handler-case unwind-protect with-open-file with-output-to-string)
     2)
    (progn 1)))

(defun lay-out (x stream)
  (let ((text (prin1-to-string x)) (margin (or (column stream) 0)))
    (cond ((or (atom x) (and (fits text stream) (not (member (car x) '(defun defmacro)))))
           (put-text text stream))
          ((find (char text 0) "'`")
           (put-text (char text 0) stream)
           (lay-out (cadr x) stream))
          ((or (not (eq (char text 0) #\()) (cdr (last x)) (is-backquote-syntax (last x 2)))
           (put-text text stream))
          ((head-length (car x)) (lay-out-parts x (head-length (car x)) (+ margin 2) stream))
          ((and (symbolp (car x)) (some #'consp x))
           (lay-out-parts x 2 (+ margin 2 (length (prin1-to-string (car x)))) stream))
          (t (lay-out-parts x 1 (1+ margin) stream)))))

(defun fits (text stream) (<= (+ (or (column stream) 0) (length text)) 72))

;; In a loop, each clause starts a line, and so does each further form of one.
(defun continues-clause (previous part)
  (not (or (and (consp previous) (consp part))
           (member part '(for as with repeat while until always never thereis initially finally
                          do return when if unless else collect append nconc sum count maximize
                          minimize)))))

;; The first `head-length` parts share a line, and so do atoms for as long as they fit.
(defun lay-out-parts (list head-length margin stream)
  (loop with is-flat = (every #'atom list)
        for previous = nil then part
        for part in list
        for index from 0
        do (cond ((zerop index) (put-text "(" stream))
                 ((or (< index head-length)
                      (and is-flat (fits (prin1-to-string part) stream))
                      (and (eq (car list) 'loop) (continues-clause previous part)))
                  (put-text " " stream))
                 (t (terpri stream) (put-text (repeated #\Space margin) stream)))
           (if (and (null part) (= index 2) (= head-length 3))
               (put-text "()" stream)
               (lay-out part stream)))
  (put-text ")" stream))
