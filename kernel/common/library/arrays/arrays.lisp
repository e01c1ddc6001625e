;;; Arrays. One that is not a simple vector is an instance, laid out as src/array.rs says.

(defun array-data (array) (slot array nil 1))

(defun array-fill-pointer (array) (and (adjustable-array-p array) (slot array nil 3)))

(defun (setf array-fill-pointer) (index array) (set-slot array nil 3 index))

(defun make-array (dimensions &key (element-type t) (initial-element nil has-element)
                                (initial-contents nil has-contents) adjustable fill-pointer)
  "An array, whose dimensions are a number or a list. Its elements start as 0."
  (let* ((dimensions (mapcar #'check-index (if (listp dimensions) dimensions (list dimensions))))
         (is-text (member element-type '(character base-char standard-char)))
         (data (|mkvect| (1- (apply #'* dimensions))))
         (array (if (or is-text adjustable fill-pointer (/= (length dimensions) 1))
                    (new-instance (if is-text 1 0) data dimensions nil)
                    data))
         (element (cond (has-element initial-element)
                        (is-text #\Space)
                        ((member element-type '(float single-float double-float)) 0.0)
                        (t 0))))
    (when is-text (char-code element))
    (dotimes (index (length data)) (|putv| data index element))
    (when has-contents (store-elements array 0 (flat-contents initial-contents dimensions)))
    (when fill-pointer
      (unless (vectorp array) (expected "one dimension for a fill pointer" dimensions))
      (setf (array-fill-pointer array) 0)
      (setf (fill-pointer array) (if (eq fill-pointer t) (length data) fill-pointer)))
    array))

(defun flat-contents (contents dimensions)
  (cond ((null dimensions) (list contents))
        ((/= (length contents) (car dimensions))
         (expected (|bldmsg| "%d elements" (car dimensions)) contents))
        (t (mapcan (lambda (part) (flat-contents part (cdr dimensions))) (elements contents)))))

;; For #2A(...) and its like.
(defun read-array (contents rank)
  (make-array (loop repeat rank
                    for part = contents then (car (elements part))
                    collect (length part))
              :initial-contents contents))

(defun aref (array &rest subscripts)
  "An element of an array."
  (row-major-aref array (apply #'array-row-major-index array subscripts)))

(defun aref/2 (array index)
  (if (|vectorp| array)
      (|getv| array index)
      (row-major-aref array (array-row-major-index array index))))

(defun aref/3 (array row column)
  (row-major-aref array (array-row-major-index array row column)))

(defun (setf aref) (value array &rest subscripts)
  (set-element array (apply #'array-row-major-index array subscripts) value))

(defun |(SETF AREF)/3| (value array index)
  (if (|vectorp| array)
      (|putv| array index value)
      (set-element array (array-row-major-index array index) value)))

(defun |(SETF AREF)/4| (value array row column)
  (set-element array (array-row-major-index array row column) value))

(defun (setf svref) (value vector index) (|putv| vector index value))

(defun (setf row-major-aref) (value array index) (set-element array index value))

(defun array-dimensions (array)
  "A list of the dimensions of an array."
  (cond ((not (arrayp array)) (expected "an array" array))
        ((instance-kind array) (copy-list (slot array nil 2)))
        (t (list (length array)))))

(defun array-dimension (array axis)
  "One dimension of an array, counting from 0."
  (elt (array-dimensions array) axis))

(defun array-rank (array)
  "How many dimensions an array has."
  (length (array-dimensions array)))

(defun array-total-size (array)
  "How many elements an array has."
  (apply #'* (array-dimensions array)))

(defun array-in-bounds-p (array &rest subscripts)
  "Whether the subscripts are those of an element."
  (every (lambda (subscript dimension) (< -1 subscript dimension))
         subscripts
         (array-dimensions array)))

(defun array-element-type (array)
  "Character for a string, and otherwise t."
  (if (or (stringp array) (eq (instance-kind array) 1)) 'character t))

(defun adjustable-array-p (array)
  "Whether adjust-array changes the array itself."
  (and (instance-kind array) (arrayp array)))

(defun adjust-array (array dimensions &rest options &key (initial-contents nil has-contents)
                                                      fill-pointer &allow-other-keys)
  "Gives an array new dimensions, keeping the elements that still fit."
  (let ((new (apply #'make-array dimensions
                    :element-type (array-element-type array)
                    :adjustable (adjustable-array-p array)
                    :fill-pointer (or fill-pointer (array-fill-pointer array))
                    options)))
    (unless (= (array-rank new) (array-rank array))
      (expected "as many dimensions as before" dimensions))
    (unless has-contents
      (copy-overlap array 0 (array-dimensions array) new 0 (array-dimensions new)))
    (if (adjustable-array-p array)
        ;; It takes over the new one's data, dimensions and fill pointer.
        (dolist (field '(1 2 3) array) (set-slot array nil field (slot new nil field)))
        new)))

;; `from` and `to` count the parts of those shapes that come before the ones to be copied.
(defun copy-overlap (old from old-shape new to new-shape)
  (if old-shape
      (dotimes (index (min (car old-shape) (car new-shape)))
        (copy-overlap old (+ (* from (car old-shape)) index) (cdr old-shape)
                      new (+ (* to (car new-shape)) index) (cdr new-shape)))
      (set-element new to (row-major-aref old from))))
