;;; Building, measuring and copying lists.

(defun listp (x)
  "Whether x is a cons or nil."
  (or (consp x) (null x)))

(defun endp (list)
  "Whether a list is empty."
  (null (check-list list)))

(defun check-list (x)
  (if (listp x) x (expected "a list" x)))

(defun check-index (index)
  (if (and (integerp index) (>= index 0)) index (expected "an integer that is not negative" index)))

(defun nthcdr (index list)
  "What is left of a list after so many elements."
  (do ((left (check-index index) (1- left)))
      ((or (eq left 0) (null list)) list)
    (setq list (|cdr| list))))

(defun nth (index list)
  "An element of a list, counting from 0, or nil if the list is too short."
  (car (nthcdr index list)))

(defun (setf nth) (value index list)
  (setf (car (nthcdr index list)) value))

(defun last (list &optional (count 1))
  "The last cons of a list, or the last so many."
  (do ((ahead (check-list list) (cdr ahead)) (lead (check-index count) (1- lead)))
      ((atom ahead) list)
    (when (<= lead 0) (setq list (cdr list)))))

(defun last/1 (list) (|lastpair| (check-list list)))

(defun butlast (list &optional (count 1))
  "A copy of a list without its last element, or its last so many."
  (ldiff list (last list count)))

(defun nbutlast (list &optional (count 1))
  "Like butlast, but cuts the list itself short."
  (let ((before (last list (1+ (check-index count)))))
    (cond ((eq (last list count) list) nil)
          (t (rplacd before nil) list))))

(defun ldiff (list tail)
  "A copy of the part of a list that comes before one of its tails."
  (do ((front nil (cons (car list) front)) (list (check-list list) (cdr list)))
      ((or (eql list tail) (atom list)) (nreconc front (if (eql list tail) nil list)))))

(defun tailp (tail list)
  "Whether tail is one of the tails of a list."
  (or (eql tail list) (and (consp list) (tailp tail (cdr list)))))

(defun list-length (list)
  "The length of a list, or nil if it is circular."
  (do ((count 0 (+ count 2)) (fast list (cddr fast)) (slow list (cdr slow)))
      ((endp fast) count)
    (cond ((endp (cdr fast)) (return (1+ count)))
          ((and (eq fast slow) (> count 0)) (return nil)))))

(defun make-list (length &key initial-element)
  "A list of so many elements, all the same."
  (let ((list nil))
    (dotimes (index (check-index length) list)
      (setq list (cons initial-element list)))))

(defun copy-list (list)
  "A new list with the same elements."
  (if (endp list) nil (|append| list (cdr (|lastpair| list)))))

(defun copy-alist (alist)
  "A copy of a list and of the conses in it."
  (mapcar (lambda (entry) (if (consp entry) (cons (car entry) (cdr entry)) entry)) alist))

;; Joins from the back, so that no list is gone through twice.
(defun join-all (function lists)
  (if (cdr lists)
      (let* ((backwards (|reverse| lists)) (result (car backwards)))
        (dolist (list (cdr backwards) result)
          (setq result (funcall function list result))))
      (car lists)))

(defun append (&rest lists)
  "Joins lists. All but the last are copied."
  (values (join-all #'append/2 lists)))

(defun append/2 (front back)
  (if (null front)
      back
      (let* ((first (cons (|car| front) back)) (last first))
        (dolist (item (|cdr| front) first)
          (let ((next (cons item back)))
            (rplacd last next)
            (setq last next))))))

(defun append/3 (a b c) (append/2 a (append/2 b c)))

(defun nconc (&rest lists)
  "Like append, but changes the ends of the lists instead of copying them."
  (values (join-all #'nconc/2 lists)))

(defun nconc/2 (front back)
  (if (endp front) back (|nconc| front back)))

(defun revappend (list tail)
  "The reverse of a list, followed by the tail."
  (dolist (item list tail)
    (setq tail (cons item tail))))

(defun nreconc (list tail)
  "Like revappend, but reuses the conses of the list."
  (|while| list
    (let ((rest (|cdr| list)))
      (setq tail (rplacd list tail) list rest)))
  tail)
