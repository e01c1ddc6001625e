;;; The constructors that defstruct defines.

;; Each is (name) if it takes keywords, or else (name lambda-list).
(defun structure-constructors (name options)
  (|mapcan| (or (|filter| options (lambda (option) (eq (car option) :constructor)))
                '((:constructor)))
            (lambda (option)
              (cond ((null (cdr option)) (list (list (joined-name "MAKE-" name))))
                    ((cadr option) (list (cdr option)))))))

;; `shape` is the layout, unless the structure has a :type.
(defun constructor-definition (constructor type shape slots)
  (let* ((plan (if (cdr constructor)
                   (positional-plan (cadr constructor) slots)
                   (keyword-plan slots)))
         (values (cdr plan)))
    `(defun ,(car constructor) ,(car plan)
       ,(cond ((null type) `(new-instance ',shape ,@values))
              ((eq type 'list) `(list ,@values))
              ((eq type 'vector) `(vector ,@values))
              (t `(filled-structure-vector ',(cadr type) (list ,@values)))))))

;; A slot that was given nothing is nil, which most specialized vectors cannot hold.
(defun filled-structure-vector (element-type values)
  (let ((vector (make-array (length values) :element-type (or element-type t))) (index 0))
    (dolist (value values vector)
      (when (or value (simple-vector-p vector)) (setf (aref vector index) value))
      (incf index))))

;; A plan is a lambda list and then a form for each slot. This one's variables are its own, so that
;; no default sees another slot or binds a special variable.
(defun keyword-plan (slots)
  (let ((keys nil) (values nil))
    (dolist (slot (|reverse| slots) (cons (cons '&key keys) values))
      (let ((variable (and (symbolp (car slot)) (make-symbol (symbol-name (car slot))))))
        (when variable
          (setq keys (cons `((,(keyword-named variable) ,variable) ,(cadr slot)) keys)))
        (setq values (cons (or variable (cadr slot)) values))))))

;; An optional or keyword parameter with no default of its own takes that of its slot.
(defun positional-plan (lambda-list slots)
  (let ((section nil) (variables (parameter-variables lambda-list)))
    (flet ((with-default (parameter)
             (let* ((parts (if (consp parameter) parameter (list parameter)))
                    (slot (assoc (car (parameter-variables (list parameter))) slots)))
               (cond ((is-lambda-keyword parameter) (setq section parameter))
                     ((and slot (member section '(&optional &key)) (null (cdr parts)))
                      (list (car parts) (cadr slot)))
                     (t parameter)))))
      (cons (mapcar #'with-default lambda-list)
            (mapcar (lambda (slot) (if (member (car slot) variables) (car slot) (cadr slot)))
                    slots)))))
