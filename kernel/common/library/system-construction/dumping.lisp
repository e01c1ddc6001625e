;;; Writing a compiled file. fasl.lisp reads it back.
;;;
;;; After its first line, the file is text: lists of *steps*. Most steps make an object, which gets
;;; the next number. A step can hold *descriptions*, each of which is one of these:
;;;
;;;   a fixnum                  the object with that number
;;;   (:integer n)              that fixnum itself
;;;   (:dotted tail item...)    a list that does not end in nil
;;;   any other list            a list of what its items describe
;;;   any other atom            itself
;;;
;;; So the text has no symbols but keywords, and reads the same whatever packages there are.

;; The file that is being written.
(defvar *%dump* nil)

(defun new-dump (stream)
  (write-line (compiled-file-heading) stream)
  (vector stream (make-hash-table :test 'eq) 0 nil (make-hash-table :test 'eq) nil nil))

(defmacro dump-stream () `(svref *%dump* 0))

;; A table from each object that has been made to its number.
(defmacro dump-numbers () `(svref *%dump* 1))

(defmacro dump-count () `(svref *%dump* 2))

;; Those that have yet to be written, latest first.
(defmacro dump-steps () `(svref *%dump* 3))

;; A table from the conses of this form to :once or :shared.
(defmacro dump-conses () `(svref *%dump* 4))

;; The objects whose creation forms are being described.
(defmacro dump-unfinished () `(svref *%dump* 5))

;; The initialisation forms that must wait for those.
(defmacro dump-waiting () `(svref *%dump* 6))

(defun dump-form (form)
  (add-step (list :run (described-whole form)))
  (with-standard-io-syntax
    (let ((*print-readably* nil))
      (prin1 (|reverse| (dump-steps)) (dump-stream))
      (terpri (dump-stream))))
  (setf (dump-steps) nil (dump-conses) (make-hash-table :test 'eq)))

(defun add-step (step) (push step (dump-steps)))

;; Gives the object's number.
(defun add-making-step (object step)
  (add-step step)
  (setf (gethash object (dump-numbers)) (1- (incf (dump-count)))))

(defun described-whole (object)
  (find-shared-conses object)
  (described object))

(defun find-shared-conses (object)
  (|while| (and (consp object) (not (gethash object (dump-conses))))
    (setf (gethash object (dump-conses)) :once)
    (find-shared-conses (pop object)))
  (when (consp object) (setf (gethash object (dump-conses)) :shared)))

(defun is-plain-cons (object)
  (and (consp object)
       (eq (gethash object (dump-conses)) :once)
       (not (gethash object (dump-numbers)))))

(defun described (object)
  (cond ((fixnump object) (list :integer object))
        ((or (null object) (numberp object) (characterp object)) object)
        ((gethash object (dump-numbers)))
        ((is-plain-cons object) (described-list object))
        ((symbolp object) (add-making-step object (symbol-step object)))
        ((stringp object) (add-making-step object (list :copy (subseq object 0))))
        ((consp object) (dump-parts object '(:cons) (list (car object) (cdr object))))
        ((arrayp object)
         (let ((size (if (vectorp object) (length object) (array-total-size object))))
           (dump-parts object
                       (list :array
                             (if (vectorp object) (list size) (array-dimensions object))
                             (described-whole (copy-tree (array-element-type object))))
                       (loop for index below size collect (row-major-aref object index)))))
        ((hash-table-p object)
         (dump-parts object
                     (list :table (described (hash-table-test object)))
                     (loop for key being the hash-keys of object using (hash-value value)
                           collect key collect value)))
        (t (dump-by-forms object))))

(defun described-list (list)
  (let ((items (list (described (pop list)))))
    (|while| (is-plain-cons list) (push (described (pop list)) items))
    (if list (list* :dotted (described list) (|reverse| items)) (|reverse| items))))

;; It is made empty and then filled, since its parts may lead back to it.
(defun dump-parts (object step parts)
  (let ((number (add-making-step object step)))
    (add-step (list* :fill number
                     (|mapcar| parts (if (consp object) #'described #'described-whole))))
    number))

(defun symbol-step (symbol)
  (let ((package (symbol-package symbol))
        (table-name (table-name symbol))
        (owner (|get| symbol '|setf-of|)))
    (cond ((not (eq (plain-name symbol) symbol)) (list :alias (described (plain-name symbol))))
          (owner (list :setf (described owner)))
          ((eq symbol (|catchers_variable|)) (list :catchers))
          ((eq table-name t) (list :temporary))
          ((and package (eq (find-symbol (symbol-name symbol) package) symbol))
           (list :symbol (described (package-name package)) (symbol-name symbol)))
          (table-name (list :global table-name))
          (t (list :uninterned (symbol-name symbol))))))

;; What a load-time-value form is until the file is loaded.
(defun load-time-object (form) (new-instance '((load-time-value) form) form))

;; Gives a form that creates the object, and perhaps one that initialises it.
(defun loading-forms (object)
  (cond ((is-a object 'load-time-value) (slot object 'load-time-value 1))
        ((packagep object) `(find-package ,(package-name object)))
        ((pathnamep object) (pathname-form object))
        ((is-a object 'random-state)
         `(apply #'new-instance ',(instance-fields object)))
        ((not (functionp object)) (make-load-form object nil))
        ((eq (built-in-companion (definition-name object) "") object)
         `(built-in-companion ',(definition-name object) ""))
        (t (error "~S cannot be written in a compiled file" object))))

(defun dump-by-forms (object)
  (when (|memq| object (dump-unfinished))
    (error "~S cannot be written in a compiled file, since making it needs itself" object))
  (multiple-value-bind (creation initialisation) (loading-forms object)
    (push object (dump-unfinished))
    (let ((number (add-making-step object (list :value (described-code creation)))))
      (pop (dump-unfinished))
      (when initialisation (setf (dump-waiting) `(,@(dump-waiting) ,initialisation)))
      (dump-initialisations)
      number)))

(defun described-code (form) (described-whole (expand-all form nil)))

;; Each runs as soon as all that it needs can be made.
(defun dump-initialisations ()
  (let ((form (find-if-not #'needs-unfinished (dump-waiting))))
    (when form
      (setf (dump-waiting) (remove form (dump-waiting) :count 1))
      (add-step (list :run (described-code form)))
      (dump-initialisations))))

;; An instance that has not been met yet might need anything.
(defun needs-unfinished (form)
  (let ((seen (make-hash-table :test 'eq)))
    (labels ((needs (part)
               (cond ((or (gethash part seen) (gethash part (dump-numbers))) nil)
                     ((consp part)
                      (setf (gethash part seen) t)
                      (or (needs (car part)) (needs (cdr part))))
                     (t (not (typep part '(or symbol number character string)))))))
      (and (dump-unfinished) (needs form)))))
