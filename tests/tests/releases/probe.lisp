;;; Checks one released name, and prints a line for each thing that is wrong.

(defun complain (name control &rest arguments)
  (format t "~&Broken: ~A ~?~%" name control arguments))

(defun kind-of (name)
  (let ((type (car (|getd| name))))
    (cond ((member type '(|expr| |subr|)) "function")
          ((eq type '|macro|) "macro")
          ((eq type '|fsubr|) "special")
          (t "nothing"))))

;; Almost any function refuses this, once it has accepted the number of its arguments.
(defun junk () (make-hash-table))

(defun is-malformed (form)
  (handler-case (progn (|eval| form) nil)
    (program-error () t)))

;; A call that is written out may go to a quicker variant, and one through apply does not.
(defun refuses-the-call (name arguments)
  (or (refuses (cons name (mapcar #'|mkquote| arguments)))
      (refuses (list '|apply| (|mkquote| name) (|mkquote| arguments)))))

;; A function that reads or prints gets streams of its own.
(defun refuses (call)
  (let ((input (|rds| (|stringstream| (format nil "y~%yes~%"))))
        (output (|wrs| (|openstring|))))
    (prog1 (car (|errorset| (list 'is-malformed (|mkquote| call)) nil nil))
      (|rds| input)
      (|wrs| output))))

(defun probe (name kind counts keywords)
  (cond ((string= kind "variable") (unless (|boundp| name) (complain name "has no value")))
        ;; A program writes a special form as it did the macro.
        ((and (string= kind "macro") (string= (kind-of name) "special")))
        ((string/= kind (kind-of name)) (complain name "was a ~A, and is ~A" kind (kind-of name)))
        (t (dolist (count counts)
             (when (refuses-the-call name (loop repeat count collect (junk)))
               (complain name "does not take ~D arguments" count)))
           (dolist (keyword keywords)
             (when (refuses-the-call name `(,@(loop repeat (car (last counts)) collect (junk))
                                            ,keyword ,(junk)))
               (complain name "does not take ~S" keyword))))))
