;;; Making arrays, and changing their dimensions.

(defun make-array (dimensions &key (element-type t) (initial-element nil has-element)
                                (initial-contents nil has-contents) adjustable fill-pointer
                                displaced-to displaced-index-offset)
  "An array, whose dimensions are a number or a list. Its elements start as zeroes or spaces."
  (let* ((shape (checked-dimensions dimensions))
         (data (new-array-data (element-type-number element-type nil) shape
                               (and has-element (list initial-element))
                               (and has-contents (list initial-contents))
                               displaced-to displaced-index-offset)))
    (array-of-data data shape (checked-fill-pointer fill-pointer shape) adjustable)))

;; Gives them as a fresh list.
(defun checked-dimensions (dimensions)
  (let ((shape nil))
    (when (and (consp dimensions) (>= (length dimensions) array-rank-limit))
      (expected "fewer dimensions than array-rank-limit" dimensions))
    (dolist (dimension (if (listp dimensions) dimensions (list dimensions)) (|reversip| shape))
      (unless (and (fixnump dimension) (>= dimension 0) (< dimension array-dimension-limit))
        (wrong-type dimension (list 'integer 0 (list array-dimension-limit))))
      (setq shape (cons dimension shape)))))

(defun size-of-shape (shape)
  (let ((size 1))
    (dolist (dimension shape) (setq size (* size dimension)))
    (if (< size array-total-size-limit)
        size
        (expected "fewer elements than array-total-size-limit" shape))))

(defun checked-fill-pointer (index shape)
  (cond ((null index) nil)
        ((or (null shape) (cdr shape)) (expected "one dimension for a fill pointer" shape))
        ((eq index t) (car shape))
        ((and (fixnump index) (>= index 0) (<= index (car shape))) index)
        (t (wrong-type index (list 'integer 0 (car shape))))))

;; What goes in the data field of a header. An element or contents, if given, come in a list.
(defun new-array-data (type-number shape element contents target offset)
  (let ((size (size-of-shape shape)))
    (cond ((if target (or element contents) (and element contents))
           (expected "only one of :initial-element, :initial-contents and :displaced-to"
                     (car (or contents element))))
          (target (checked-displacement target (or offset 0) type-number size))
          ((and offset (not (eq offset 0))) (expected "no offset without :displaced-to" offset))
          (t (let ((storage (new-storage type-number size)))
               (when element (fill-elements storage (car element) 0 size))
               (when contents (store-contents storage 0 (car contents) shape))
               storage)))))

(defun checked-displacement (target offset type-number size)
  (let ((room (- (array-total-size target) size)))
    (cond ((not (eq (array-element-number target) type-number))
           (wrong-type target (list 'array (numbered-element-type type-number))))
          ((< room 0) (expected (|bldmsg| "an array of at least %d elements" size) target))
          ((and (fixnump offset) (>= offset 0) (<= offset room)) (cons target offset))
          (t (wrong-type offset (list 'integer 0 room))))))

(defun array-of-data (data shape fill-pointer is-adjustable)
  (cond ((or is-adjustable fill-pointer (consp data)) (new-array-header t data shape fill-pointer))
        ((and shape (null (cdr shape))) data)
        (t (new-array-header nil data shape nil))))

;; Stores sequences, nested as deeply as the shape is long. Gives the index after the last element.
(defun store-contents (storage index contents shape)
  (cond ((null shape)
         (set-element storage index contents)
         (1+ index))
        ((not (eq (length contents) (car shape)))
         (expected (|bldmsg| "%d elements" (car shape)) contents))
        ((or (listp contents) (cdr shape))
         (dolist (part (elements contents) index)
           (setq index (store-contents storage index part (cdr shape)))))
        (t (copy-elements storage index contents 0 (car shape))
           (+ index (car shape)))))

;; For #2A(...) and its like. The first part at each level gives a dimension.
(defun read-array (contents rank)
  (let ((shape nil) (part contents))
    (unless (< rank array-rank-limit) (expected "a rank below array-rank-limit" rank))
    (dotimes (axis rank)
      (setq shape (cons (length part) shape))
      (setq part (car (elements part))))
    (setq shape (|reversip| shape))
    (array-of-data (new-array-data 0 shape nil (list contents) nil nil) shape nil nil)))

(defun adjust-array (array dimensions &key (element-type nil has-type)
                                        (initial-element nil has-element)
                                        (initial-contents nil has-contents) fill-pointer
                                        displaced-to displaced-index-offset)
  "An array with new dimensions and the elements that still fit: the same one if it is adjustable."
  (let ((shape (checked-dimensions dimensions)) (type-number (array-element-number array)))
    (unless (= (length shape) (array-rank array))
      (expected "as many dimensions as before" dimensions))
    (when (and has-type (/= (element-type-number element-type nil) type-number))
      (wrong-type array (list 'array element-type)))
    (when (is-displaced-to displaced-to array)
      (expected "an array that is not displaced to the one adjusted" displaced-to))
    (let ((index (checked-fill-pointer
                  (if fill-pointer
                      (progn (fill-pointer array) fill-pointer)
                      (and (has-header array) (header-fill-pointer array)))
                  shape))
          (data (new-array-data type-number shape
                                (and has-element (list initial-element))
                                (and has-contents (list initial-contents))
                                displaced-to displaced-index-offset)))
      (unless (or has-contents displaced-to (= type-number 8) (= (size-of-shape shape) 0))
        (copy-overlap array 0 (shape-of-array array) data 0 shape))
      (if (adjustable-array-p array)
          (change-header array data shape index)
          (array-of-data data shape index nil)))))

(defun is-displaced-to (array target)
  (and array (or (and (eq array target) (adjustable-array-p target))
                 (is-displaced-to (values (array-displacement array)) target))))

;; `from` and `to` count the parts of those shapes that come before the ones to be copied.
(defun copy-overlap (old from old-shape new to new-shape)
  (let* ((old-length (or (car old-shape) 1))
         (new-length (or (car new-shape) 1))
         (shared (min old-length new-length)))
    (if (cdr old-shape)
        (dotimes (index shared)
          (copy-overlap old (+ (* from old-length) index) (cdr old-shape)
                        new (+ (* to new-length) index) (cdr new-shape)))
        (copy-elements new (* to new-length) old (* from old-length) shared))))
