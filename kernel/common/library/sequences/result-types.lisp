;;; Making a sequence of the type that a caller asks for.

;; The symbol list for a type of list, (element-type) for one of vector, and otherwise nil.
(defun sequence-element-type (type)
  (case type
    ((list cons null) 'list)
    ((string simple-string) '(character))
    ((vector simple-vector array simple-array) '(t))
    (t (let* ((tree (parse-type type))
              (arrays (leaves-of-kind 'array (type-leaves tree nil))))
         (cond ((eq (car tree) 'array) (list (if (eq (third tree) '*) t (third tree))))
               ((and type (subtypep type 'list)) 'list)
               (t (dolist (leaf arrays)
                    (when (subtypep type (list 'vector (third leaf)))
                      (return (list (if (eq (third leaf) '*) t (third leaf))))))))))))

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
         (check-result-type (if (consp kind) (vector-of-list list (car kind)) list) type)))))

(defun vector-of-list (list element-type)
  (case element-type
    ((t) (|list2vector| list))
    (character (list-string list))
    (t (make-array (length list) :element-type element-type :initial-contents list))))
