;;; The inspector. It shows an object as rows, each of a label and a part that can be gone into.
;;;
;;; A connection remembers the objects that led to this one, and those that it has come back from.
;;; Emacs knows a part by its row, counting from 1, and the object itself as part 0.

;; A vector of (label part), or of (label) where there is no part.
(defun slime-rows (x)
  (coerce (cons (list "Type" (type-of x))
                (typecase x
                  (cons (slime-list-rows x))
                  (string `(("Length" ,(length x))))
                  (array (append (facts-about x)
                                 (loop for index below (array-total-size x)
                                       collect (list index (row-major-aref x index)))))
                  (hash-table (append (facts-about x)
                                      (loop for key being the hash-keys of x
                                              using (hash-value value)
                                            collect (list "Key" key)
                                            collect (list "  value" value))))
                  (integer `(("Hexadecimal" ,(format nil "~X" x)) ("Bits" ,(integer-length x))))
                  (ratio `(("Numerator" ,(numerator x)) ("Denominator" ,(denominator x))))
                  (complex `(("Real part" ,(realpart x)) ("Imaginary part" ,(imagpart x))))
                  (function (list* (list "Name" (definition-name x))
                                   (list "Source" (source-behind x))
                                   (facts-about x)))
                  (class (slime-class-rows x))
                  (standard-object (cons (list "Class" (class-of x)) (facts-about x)))
                  (t (facts-about x))))
          'vector))

(defun slime-list-rows (list)
  (if (ignore-errors (list-length list))
      (loop for item in list for index from 0 collect (list index item))
      `(("Car" ,(car list)) ("Cdr" ,(cdr list)))))

(defun slime-class-rows (class)
  `(("Name" ,(class-name class))
    ("Superclasses" ,(mop:class-direct-superclasses class))
    ("Subclasses" ,(mop:class-direct-subclasses class))
    ("Slots" ,(mapcar #'mop:slot-definition-name (mop:class-direct-slots class)))))

(defun slime-inspected () (car (slime-get (slime-connection) :inspected)))

(defun slime-inspect-afresh (x) (slime-inspect (list x) nil))

;; Shows the first of `path`. The rest led to it, and `ahead` were gone into from it.
(defun slime-inspect (path ahead)
  (let ((connection (slime-connection)))
    (slime-set connection :rows (slime-rows (car path)))
    (slime-set connection :inspected path)
    (slime-set connection :ahead ahead)
    (list :title (slime-brief (car path)) :id 0 :content (slime-answer-inspector-range 0 300))))

;; Emacs counts pieces, of which a row has three. It asks again if it gets fewer than it wants.
(defun slime-answer-inspector-range (start end)
  (let* ((rows (slime-get (slime-connection) :rows))
         (first (min (floor start 3) (length rows)))
         (last (min (ceiling end 3) (length rows) (+ first 200))))
    (list (loop for index from first below last
                append (slime-row-pieces (aref rows index) (1+ index)))
          (* 3 (length rows))
          (* 3 first)
          (* 3 last))))

(defun slime-row-pieces (row id)
  (list (list :label (format nil "~A: " (car row)))
        (if (cdr row) (list :value (slime-brief (cadr row)) id) "#<unbound>")
        (string #\Newline)))

(defun slime-answer-init-inspector (text)
  (slime-inspect-afresh (car (slime-evaluate text (slime-speaks-standard)))))

(defun slime-answer-inspector-nth-part (id)
  (if (zerop id) (slime-inspected) (cadr (aref (slime-get (slime-connection) :rows) (1- id)))))

(defun slime-go-into (x) (slime-inspect (cons x (slime-get (slime-connection) :inspected)) nil))

(defun slime-answer-inspect-nth-part (id) (slime-go-into (slime-answer-inspector-nth-part id)))

(defun slime-answer-inspector-pop ()
  (let ((path (slime-get (slime-connection) :inspected)))
    (and (cdr path)
         (slime-inspect (cdr path) (cons (car path) (slime-get (slime-connection) :ahead))))))

(defun slime-answer-inspector-next ()
  (let ((ahead (slime-get (slime-connection) :ahead)))
    (and ahead
         (slime-inspect (cons (car ahead) (slime-get (slime-connection) :inspected)) (cdr ahead)))))

(defun slime-answer-inspector-reinspect ()
  (slime-inspect (slime-get (slime-connection) :inspected) (slime-get (slime-connection) :ahead)))

(defun slime-answer-quit-inspector ()
  (dolist (key '(:rows :inspected :ahead)) (slime-set (slime-connection) key nil)))

(defun slime-answer-inspector-history ()
  (format nil "~{~A~%~}" (mapcar #'slime-brief (slime-get (slime-connection) :inspected))))

(defun slime-answer-describe-inspectee () (slime-answer-describe-to-string (slime-inspected)))

(defun slime-answer-pprint-inspector-part (id)
  (slime-answer-swank-pprint (list (slime-answer-inspector-nth-part id))))

;; The form finds the object in *.
(defun slime-answer-inspector-eval (text)
  (let ((* (slime-inspected))) (slime-answer-interactive-eval text)))

;;; Emacs marks the parts in the inspector and the variables in the debugger as *presentations*.

(defun slime-answer-lookup-presented-object (id)
  (case (and (consp id) (car id))
    (:inspected-part (slime-answer-inspector-nth-part (cadr id)))
    (:frame-var (slime-frame-value (third id) (fourth id)))
    (t (slime-decline "That object is no longer kept"))))

(defun slime-answer-inspect-presentation (id is-fresh)
  (let ((x (slime-answer-lookup-presented-object id)))
    (if is-fresh (slime-inspect-afresh x) (slime-go-into x))))

(defun slime-answer-menu-choices-for-presentation-id (id) nil)
