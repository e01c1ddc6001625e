;;; Making a sequence of the type that a caller asks for.

;; The symbol list for a type of list, (element-type) for one of vector, and otherwise nil.
(defun sequence-element-type (type)
  (case type
    ((list cons null) 'list)
    ((string simple-string) '(character))
    ((vector simple-vector array simple-array) '(t))
    (t (let ((tree (parse-type type)))
         (cond ((eq (car tree) 'array) (list (leaf-element-type tree)))
               ((and type (subtypep type 'list)) 'list)
               (t (common-element-type type tree)))))))

(defun leaf-element-type (leaf)
  (if (eq (third leaf) '*) t (third leaf)))

;; A type of string also has the vectors that can hold nothing, which nobody is asking for.
(defun common-element-type (type tree)
  (dolist (leaf (leaves-of-kind 'array (type-leaves tree nil)))
    (when (subtypep type (list 'or (list 'vector (third leaf)) '(vector nil)))
      (return (list (leaf-element-type leaf))))))

(defun check-sequence-type (type)
  (or (sequence-element-type type) (expected "a type of list or of vector" type)))

;; The type may also say how long the sequence is.
(defun check-result-type (sequence type)
  (if (has-type sequence type) sequence (wrong-type sequence type)))

;; A list becomes the result itself.
(defun sequence-of-type (type list)
  (case type
    (list list)
    (string (list-string list))
    ((vector simple-vector) (|list2vector| list))
    (t (let ((kind (check-sequence-type type)))
         (check-result-type (if (consp kind) (list-vector list (car kind)) list) type)))))
