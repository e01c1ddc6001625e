;;; Making, copying and changing sequences: lists, vectors and strings.
;;;
;;; An `end` of nil is the length. The cost of a function is that of the part between its bounds,
;;; and for a list that of getting there too.
;;;
;;; Here and in the chapter on conses, a public function puts `values` round a last call of a
;;; private one. That is then no tail call, so an error can still name what the user called.

;; An element, for an index that is known to be good.
(defun vector-item (vector index)
  (if (|vectorp| vector) (|getv| vector index) (row-major-aref vector index)))

(defun set-vector-item (vector index item)
  (if (|vectorp| vector) (|putv| vector index item) (set-element vector index item)))

;; The elements of the list, in the same kind of sequence.
(defun like (sequence list)
  (cond ((listp sequence) list)
        ((|vectorp| sequence) (|list2vector| list))
        (t (list-vector list (array-element-type sequence)))))

(defun store-elements (sequence start list)
  (if (listp sequence)
      (let ((rest (nthcdr start sequence)))
        (dolist (item list)
          (setq rest (|cdr| (rplaca rest item)))))
      (dolist (item list)
        (set-vector-item sequence start item)
        (setq start (1+ start))))
  sequence)

(defun bad-position (sequence index)
  (expected (|bldmsg| "an index below %d" (length sequence)) (check-index index)))

(defun check-position (vector index)
  (if (and (fixnump index) (>= index 0) (< index (length vector)))
      index
      (bad-position vector index)))

(defun cons-at (list index)
  (or (nthcdr index list) (bad-position list index)))

(defun elt (sequence index)
  "An element of a sequence, counting from 0."
  (cond ((|vectorp| sequence) (svref sequence index))
        ((listp sequence) (|car| (cons-at sequence index)))
        (t (row-major-aref sequence (check-position sequence index)))))

(defun (setf elt) (value sequence index)
  (cond ((|vectorp| sequence) (|putv| sequence index value))
        ((listp sequence) (rplaca (cons-at sequence index) value) value)
        (t (set-element sequence (check-position sequence index) value))))

(defun subseq (sequence start &optional end)
  "A copy of the part of a sequence from start up to end."
  (cond ((not (listp sequence)) (vector-part (check-sequence sequence) start end))
        (end (bounded sequence start end))
        (t (append (bounded sequence start nil) nil))))

(defun (setf subseq) (new sequence start &optional end)
  (replace-elements sequence start end new 0 nil)
  new)

(defun copy-seq (sequence)
  "A copy of a sequence."
  (if (listp sequence) (append sequence nil) (vector-part (check-sequence sequence) 0 nil)))

(defun make-sequence (type length &key (initial-element nil has-element))
  "A list, a vector or a string of so many elements."
  (let ((kind (check-sequence-type type)))
    (check-index length)
    (check-result-type (cond ((atom kind) (make-list length :initial-element initial-element))
                             ((or has-element (eq (car kind) t))
                              (make-array length :element-type (car kind)
                                                 :initial-element initial-element))
                             (t (make-array length :element-type (car kind))))
                       type)))

(defun concatenate (type &rest sequences)
  "Joins sequences into a new list, vector or string."
  (if (and (eq type 'string) (every #'|stringp| sequences))
      (apply #'|concat| sequences)
      (let ((all nil))
        (dolist (part (|reverse| sequences) (values (sequence-of-type type all)))
          (setq all (if (listp part) (append part all) (nconc (elements part) all)))))))

(defun reverse (sequence)
  "A new sequence with the elements in the opposite order."
  (cond ((listp sequence) (revappend sequence nil))
        ((|stringp| sequence) (list-string (|reversip| (elements sequence))))
        (t (reverse-vector (copy-seq sequence)))))

(defun nreverse (sequence)
  "Like reverse, but reuses the sequence."
  (if (listp sequence) (nreconc sequence nil) (reverse-vector sequence)))

(defun reverse-vector (vector)
  (do ((low 0 (1+ low)) (high (1- (length vector)) (1- high)))
      ((>= low high) vector)
    (let ((item (vector-item vector low)))
      (set-vector-item vector low (vector-item vector high))
      (set-vector-item vector high item))))

(defun replace (target source &key (start1 0) end1 (start2 0) end2)
  "Copies elements of the source over those of the target."
  (values (replace-elements target start1 end1 source start2 end2)))

(defun replace/2 (target source) (values (replace-elements target 0 nil source 0 nil)))

(defun replace-elements (target start1 end1 source start2 end2)
  (let ((count (min (- (checked-end target start1 end1) start1)
                    (- (checked-end source start2 end2) start2))))
    (if (or (listp target) (listp source))
        (store-elements target start1 (bounded source start2 (+ start2 count)))
        (copy-elements target start1 source start2 count))
    target))

(defun fill (sequence item &key (start 0) end)
  "Makes each element of a sequence the item."
  (let ((end (checked-end sequence start end)))
    (if (listp sequence)
        (do ((rest (nthcdr start sequence) (|cdr| rest)) (index start (1+ index)))
            ((>= index end))
          (rplaca rest item))
        (fill-elements sequence item start end))
    sequence))
