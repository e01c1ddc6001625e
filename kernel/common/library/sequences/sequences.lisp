;;; Making, copying and changing sequences: lists, vectors and strings.
;;;
;;; Most of the work is done on a list, from `elements` or `bounded`, which is then made `like`
;;; the original.

(defun like (sequence list)
  (cond ((listp sequence) list)
        ((stringp sequence) (list-string list))
        (t (|list2vector| list))))

;; A copy of a sequence, with the elements of the list in place of those from start up to end.
(defun with-part (sequence start end list)
  (like sequence
        (if (and (eq start 0) (null end))
            list
            (append (bounded sequence 0 start) list (and end (bounded sequence end nil))))))

(defun check-position (sequence index)
  (let ((length (length sequence)))
    (if (< (check-index index) length)
        index
        (expected (|bldmsg| "an index below %d" length) index))))

(defun elt (sequence index)
  "An element of a sequence, counting from 0."
  (cond ((|vectorp| sequence) (svref sequence index))
        ((listp sequence) (or (nth index sequence) (progn (check-position sequence index) nil)))
        (t (row-major-aref sequence (check-position sequence index)))))

(defun (setf elt) (value sequence index)
  (if (listp sequence)
      (setf (nth (check-position sequence index) sequence) value)
      (set-element sequence (check-position sequence index) value)))

(defun subseq (sequence start &optional end)
  "A copy of the part of a sequence from start up to end."
  (if (|stringp| sequence)
      (bounded-string sequence start end)
      (like sequence (copy-list (bounded sequence start end)))))

(defun (setf subseq) (new sequence start &optional end)
  (replace sequence new :start1 start :end1 end)
  new)

(defun copy-seq (sequence)
  "A copy of a sequence. The copy of a string can be changed."
  (if (stringp sequence)
      (make-array (length sequence) :element-type 'character :initial-contents sequence)
      (like sequence (copy-list (elements sequence)))))

(defun make-sequence (type length &key (initial-element nil has-element))
  "A list, a vector or a string of so many elements."
  (if (stringp (sequence-of-type type nil))
      (make-string length :initial-element (or initial-element #\Space))
      (sequence-of-type type (make-list length :initial-element initial-element))))

(defun concatenate (type &rest sequences)
  "Joins sequences into a new list, vector or string."
  (if (and (eq type 'string) (every #'|stringp| sequences))
      (apply #'|concat| sequences)
      (sequence-of-type type (mapcan (lambda (part) (copy-list (elements part))) sequences))))

(defun reverse (sequence)
  "A new sequence with the elements in the opposite order."
  (like sequence (revappend (elements sequence) nil)))

(defun nreverse (sequence)
  "Like reverse, but may reuse the sequence."
  (if (listp sequence) (|reversip| sequence) (reusing sequence (reverse (elements sequence)))))

;; Puts new elements in a sequence, unless it is a string that cannot be changed.
(defun reusing (sequence list)
  (if (|stringp| sequence) (list-string list) (store-elements sequence 0 list)))

(defun store-elements (sequence start list)
  (if (listp sequence)
      (let ((rest (nthcdr start sequence)))
        (dolist (item list)
          (setq rest (cdr (rplaca rest item)))))
      (dolist (item list)
        (set-element sequence start item)
        (incf start)))
  sequence)

(defun replace (target source &key (start1 0) end1 (start2 0) end2)
  "Copies elements of the source over those of the target."
  (let ((count (min (- (checked-end target start1 end1) start1)
                    (- (checked-end source start2 end2) start2))))
    (store-elements target start1 (bounded source start2 (+ start2 count)))))

(defun fill (sequence item &key (start 0) end)
  "Makes each element of a sequence the item."
  (store-elements sequence start (mapcar (lambda (old) item) (bounded sequence start end))))
