;;; Conway's game of life, in arrays of two dimensions.
(defun neighbours (board row column)
  (destructuring-bind (rows columns) (array-dimensions board)
    (loop for down from -1 to 1
          sum (loop for across from -1 to 1
                    unless (= 0 down across)
                      sum (aref board (mod (+ row down) rows) (mod (+ column across) columns))))))

(defun next-board (board)
  (let ((next (make-array (array-dimensions board) :initial-element 0)))
    (dotimes (row (array-dimension board 0) next)
      (dotimes (column (array-dimension board 1))
        (when (case (neighbours board row column) (3 t) (2 (= (aref board row column) 1)))
          (setf (aref next row column) 1))))))

(defun run ()
  (let ((board (make-array '(40 50) :initial-element 0)))
    (dotimes (i 700) (setf (aref board (mod (* i i) 40) (mod (* i 7) 47)) 1))
    (loop repeat 20
          do (setf board (next-board board))
          sum (loop for i below (array-total-size board) sum (row-major-aref board i)))))
