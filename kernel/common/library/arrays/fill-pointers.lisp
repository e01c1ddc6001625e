;;; Vectors that are used up to a fill pointer.

(defun array-has-fill-pointer-p (array)
  "Whether an array has a fill pointer."
  (integerp (array-fill-pointer array)))

(defun fill-pointer (vector)
  "How much of a vector is in use."
  (or (array-fill-pointer vector) (expected "a vector with a fill pointer" vector)))

(defun (setf fill-pointer) (index vector)
  (fill-pointer vector)
  (if (<= (check-index index) (length (array-data vector)))
      (setf (array-fill-pointer vector) index)
      (expected "a fill pointer within the vector" index)))

(defun vector-push (item vector)
  "Adds an element at the fill pointer and gives its index, or nil if the vector is full."
  (let ((index (fill-pointer vector)))
    (when (< index (length (array-data vector)))
      (set-element vector index item)
      (setf (array-fill-pointer vector) (1+ index))
      index)))

(defun vector-push-extend (item vector &optional extension)
  "Like vector-push, but a full vector grows."
  (or (vector-push item vector)
      (vector-push item (adjust-array vector (+ 4 (* 2 (fill-pointer vector)))))))

(defun vector-pop (vector)
  "Removes the element before the fill pointer, and gives it."
  (when (zerop (fill-pointer vector)) (expected "a vector with an element" vector))
  (row-major-aref vector (decf (fill-pointer vector))))
