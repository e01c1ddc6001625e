;;; A cursor goes along the list of a logical block, or along the arguments of a format.

(defun make-cursor (list stream outer) (vector list 0 list stream outer))

(defun cursor-left (cursor) (svref cursor 0))

;; How many items have been taken.
(defun cursor-position (cursor) (svref cursor 1))

;; The whole list, until format has needed a vector of all its tails instead.
(defun cursor-whole (cursor) (svref cursor 2))

;; Where to print why the list ends early. Nil for arguments that are not those of a logical block.
(defun cursor-stream (cursor) (svref cursor 3))

;; In a round of ~:{, the cursor that gives the sublists.
(defun cursor-outer (cursor) (svref cursor 4))

(defun set-cursor-whole (cursor tails) (|putv| cursor 2 tails))

(defun move-cursor (cursor left position)
  (|putv| cursor 0 left)
  (|putv| cursor 1 position))

(defun take-item (cursor)
  (let ((left (cursor-left cursor)))
    (move-cursor cursor (cdr left) (1+ (cursor-position cursor)))
    (car left)))

;; If the list should end here, this prints the ... or the dotted tail, and gives nil.
(defun may-take-item (cursor)
  (let ((left (cursor-left cursor)) (stream (cursor-stream cursor)))
    (cond ((and (listp left) (is-too-long (cursor-position cursor)))
           (put-text "..." stream)
           nil)
          ((or (not (listp left))
               (and left (> (cursor-position cursor) 0)
                    (or (is-backquote-syntax left) (and *print-circle* (is-shared-tail left)))))
           (put-text ". " stream)
           (output-object left stream)
           nil)
          (t t))))
