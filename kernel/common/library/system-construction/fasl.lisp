;;; Loading a compiled file, whose steps dumping.lisp describes.

(defun compiled-file-heading () ";;; Compiled by Scute, in format 1.")

(defun load-compiled (stream is-printing)
  (let ((objects (make-array 256 :adjustable t :fill-pointer 0))
        (show-progress (progress-reporter "Loading" stream)))
    (do ((steps (read-steps stream) (read-steps stream))) ((null steps))
      (dolist (step steps)
        (case (car step)
          (:run (run-loaded-form (rebuilt (cadr step) objects) is-printing))
          (:fill (fill-loaded (aref objects (cadr step)) (rebuilt (cddr step) objects)))
          (t (vector-push-extend (loaded-object (car step) (cdr step) objects) objects))))
      (funcall show-progress))))

(defun read-steps (stream) (with-standard-io-syntax (read stream nil nil)))

;; A function to call after each form of a file. Like the kernel's loop for source, it speaks only
;; when both five seconds and many forms have gone by.
(defun progress-reporter (verb stream)
  (let ((since (|microseconds|)) (count 0))
    (lambda ()
      (when (and (>= (incf count) 100) (>= (- (|microseconds|) since) 5000000))
        (setq since (|microseconds|) count 0)
        (format *terminal-io* "~&; ~A ~A, ~D%~%" verb (card-path stream)
                (floor (* 100 (file-position stream)) (file-length stream)))))))

(defun rebuilt (description objects)
  (cond ((fixnump description) (aref objects description))
        ((atom description) description)
        ((eq (car description) :integer) (cadr description))
        ((eq (car description) :dotted)
         (nconc (rebuilt (cddr description) objects) (rebuilt (cadr description) objects)))
        (t (|mapcar| description (lambda (item) (rebuilt item objects))))))

(defun loaded-object (kind operands objects)
  (let ((first (car operands)))
    (ecase kind
      (:symbol (values (intern (cadr operands) (rebuilt first objects))))
      (:global (|intern| first))
      (:uninterned (make-symbol first))
      (:temporary (temporary))
      (:catchers (|catchers_variable|))
      (:alias (|private_name| (rebuilt first objects)))
      (:setf (setf-symbol (rebuilt first objects)))
      (:copy first)
      (:cons (cons nil nil))
      (:array (make-array first :element-type (rebuilt (cadr operands) objects)))
      (:table (make-hash-table :test (rebuilt first objects)))
      (:value (eval-one (rebuilt first objects))))))

(defun fill-loaded (object parts)
  (cond ((consp object) (rplacd (rplaca object (car parts)) (cadr parts)))
        ((arrayp object)
         (let ((index -1))
           (dolist (part parts) (setf (row-major-aref object (incf index)) part))))
        (t (|while| parts (setf (gethash (pop parts) object) (pop parts))))))
