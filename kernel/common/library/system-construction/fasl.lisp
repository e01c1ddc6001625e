;;; Loading a compiled file, whose steps dumping.lisp describes.

(defun compiled-file-heading () ";;; Compiled by Scute, in format 1.")

(defun load-compiled (stream is-printing)
  (let ((objects (make-array 256 :adjustable t :fill-pointer 0)))
    (loop for steps = (with-standard-io-syntax (read stream nil nil))
          while steps
          do (dolist (step steps)
               (case (car step)
                 (:run (run-loaded-form (rebuilt (cadr step) objects) is-printing))
                 (:fill (fill-loaded (aref objects (cadr step)) (rebuilt (cddr step) objects)))
                 (t (vector-push-extend (loaded-object (car step) (cdr step) objects) objects)))))))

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
