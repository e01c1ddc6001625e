;;; Reading and changing elements. General simple vectors come first, as their code is compiled in
;;; line.

(defun aref (array &rest subscripts)
  "An element of an array."
  (row-major-aref array (apply #'array-row-major-index array subscripts)))

(defun aref/2 (array index) (vector-element array index))

(defun aref/3 (array row column) (matrix-element array row column))

(defun aref/4 (array plane row column)
  (row-major-aref array (array-row-major-index array plane row column)))

(defun (setf aref) (value array &rest subscripts)
  (set-element array (apply #'array-row-major-index array subscripts) value))

(defun |(SETF AREF)/3| (value array index) (set-vector-element array index value))

(defun |(SETF AREF)/4| (value array row column)
  (set-element array (matrix-index array row column) value))

(defun |(SETF AREF)/5| (value array plane row column)
  (set-element array (array-row-major-index array plane row column) value))

(defun (setf svref) (value vector index) (|putv| vector index value))

(defun (setf row-major-aref) (value array index) (set-element array index value))
