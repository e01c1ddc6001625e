;;; Going through the parts of lists, arrays and structures, as the *print-...* variables say.
;;;
;;; The same code serves the pretty printer: on any other stream, pprint-newline does nothing.

;; Lines are as long as they come unless a program has shown that it cares.
(defun is-laying-out (stream)
  (and *print-pretty*
       (or *print-right-margin* *print-lines* (dispatch-entries *print-pprint-dispatch*)
           (line-breaker-of stream))))

(defun output-object (x stream)
  (cond ((not (and *print-circle* (has-identity x))) (output-unlabelled x stream))
        ((and (consp x) (is-too-deep)) (put-text #\# stream))
        (t (print-with-label x stream
                             (lambda (stream)
                               (let ((*%just-labelled* x)) (output-unlabelled x stream)))))))

(defun output-unlabelled (x stream)
  (let ((function (and (is-laying-out stream) (dispatch-function x *print-pprint-dispatch*))))
    (if function (funcall function stream x) (output-undispatched stream x))))

(defun output-undispatched (stream x)
  (if (is-printed-by-method x) (print-instance x stream) (print-by-default x stream)))

(defun is-printed-by-method (x)
  (or (consp (instance-kind x)) (functionp x) (hash-table-p x)))

(defun print-by-default (x stream)
  (cond ((consp x) (print-list stream x))
        ((or (symbolp x) (characterp x) (rationalp x) (stringp x))
         (put-object x stream (is-escaping)))
        ((arrayp x) (print-array x stream))
        ((consp (instance-kind x)) (print-instance-by-default x stream))
        ((and *print-readably* (not (is-finite-number x))) (refuse-to-print x))
        (t (put-object x stream (is-escaping)))))

(defun is-too-deep ()
  (and *print-level* (not *print-readably*) (>= *%print-depth* *print-level*)))

(defun is-too-long (count)
  (and *print-length* (not *print-readably*) (>= count *print-length*)))

;; Calls a function of a stream to print what is between two brackets, one level deeper.
(defun print-bracketed (stream opener closer function)
  (if (is-too-deep)
      (put-text #\# stream)
      (let ((*%print-depth* (1+ *%print-depth*)))
        (cond ((is-laying-out stream) (print-in-block stream opener nil closer function))
              (t (put-text opener stream)
                 (funcall function stream)
                 (put-text closer stream))))))

(defun print-gap (kind stream)
  (put-text #\Space stream)
  (when *%pretty-streams* (pprint-newline kind stream)))

(defun print-list (stream list)
  (let ((mark (and (or *print-pretty* (is-backquote-syntax list)) (abbreviation-mark list))))
    (if mark
        (print-abbreviated stream mark (cadr list))
        (print-bracketed stream "(" ")"
                         (lambda (stream)
                           (print-items (make-cursor list stream nil) :fill stream))))))

(defun print-items (cursor gap stream)
  (loop (unless (may-take-item cursor) (return))
        (output-object (take-item cursor) stream)
        (unless (cursor-left cursor) (return))
        (print-gap gap stream)))

;; What a list such as (quote x) may be written with instead, if anything.
(defun abbreviation-mark (list)
  (let ((mark (reader-mark list)))
    (and mark (not (and *print-circle* (is-known-shared (cdr list)))) mark)))

(defun print-abbreviated (stream mark datum)
  (if (is-too-deep)
      (put-text #\# stream)
      (let ((*%print-depth* (1+ *%print-depth*)))
        (put-text mark stream)
        (output-object datum stream))))

;; Calls a function of a stream and an index to print each item.
(defun print-row (stream opener count gap function)
  (print-bracketed stream opener ")"
                   (lambda (stream)
                     (dotimes (index count)
                       (when (> index 0) (print-gap gap stream))
                       (when (is-too-long index) (return (put-text "..." stream)))
                       (funcall function stream index)))))

(defun print-array (array stream)
  (cond ((and *print-readably* (not (has-array-syntax array))) (print-array-maker array stream))
        ((not (and (or *print-array* *print-readably*) (array-element-type array)))
         (print-unreadably array stream t t nil))
        ((bit-vector-p array)
         (put-text "#*" stream)
         (dotimes (index (length array))
           (put-text (if (eql (aref array index) 0) #\0 #\1) stream)))
        ((vectorp array) (print-subarray array (list (length array)) 0 "#(" stream))
        (t (let ((mark (|concat| "#" (integer-digits (array-rank array) 10) "A")))
             (if (array-dimensions array)
                 (print-subarray array (array-dimensions array) 0 (|concat| mark "(") stream)
                 (print-abbreviated stream mark (aref array)))))))

;; `position` counts the parts of this shape that come before it.
(defun print-subarray (array shape position opener stream)
  (print-row stream opener (car shape) (if (cdr shape) :linear :fill)
             (lambda (stream index)
               (let ((position (+ (* position (car shape)) index)))
                 (if (cdr shape)
                     (print-subarray array (cdr shape) position "(" stream)
                     (output-object (row-major-aref array position) stream))))))

;; #2A() tells neither the type of the elements, nor any dimension after one that is 0.
(defun has-array-syntax (array)
  (or (bit-vector-p array)
      (and (eq (array-element-type array) t)
           (every #'zerop (member 0 (array-dimensions array))))))

(defun print-array-maker (array stream)
  (let ((shape (if (vectorp array) (list (length array)) (array-dimensions array)))
        (type (array-element-type array)))
    (unless (and *read-eval* type) (refuse-to-print array))
    (put-text "#." stream)
    (output-object (list 'make-array (list 'quote shape) :element-type (list 'quote type)
                         :initial-contents (list 'quote (nested-elements array shape 0)))
                   stream)))

(defun nested-elements (array shape position)
  (if shape
      (loop for index below (car shape)
            collect (nested-elements array (cdr shape) (+ (* position (car shape)) index)))
      (row-major-aref array position)))

(defun print-structure (structure stream)
  (print-bracketed
   stream "#S(" ")"
   (lambda (stream)
     (put-object (type-of structure) stream t)
     (let ((count 0))
       (dolist (slot (structure-slot-values structure))
         (print-gap :linear stream)
         (when (is-too-long count) (return (put-text "..." stream)))
         (put-object (keyword-named (car slot)) stream t)
         (print-gap :miser stream)
         (output-object (cdr slot) stream)
         (setq count (1+ count)))))))
