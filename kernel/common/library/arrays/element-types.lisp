;;; What arrays can be specialised to hold.
;;;
;;; The kernel knows each element type by a number. The types of integer form one chain, so that
;;; a smaller type never gets a kind of array that a bigger one's could not stand in for.

(defun numbered-element-type (number)
  (svref #(t character bit (unsigned-byte 8) (unsigned-byte 16) (unsigned-byte 32)
           (unsigned-byte 64) double-float nil)
         number))

;; Nil unless it is one of the common types.
(defun known-type-number (type)
  (cond ((|memq| type '(t fixnum)) 0)
        ((|memq| type '(character base-char standard-char)) 1)
        ((eq type 'bit) 2)
        ((|memq| type '(double-float single-float float)) 7)
        (t (cdr (|assoc| type '(((unsigned-byte 8) . 3) ((unsigned-byte 16) . 4)
                                ((unsigned-byte 32) . 5) ((unsigned-byte 64) . 6)))))))

(defun element-type-number (type environment)
  (or (known-type-number type)
      (dolist (number '(8 1 2 3 4 5 6 7) 0)
        (when (subtypep type (numbered-element-type number) environment)
          (return number)))))

(defun upgraded-array-element-type (type &optional environment)
  "The element type that an array really has, if it is made for elements of this type."
  (numbered-element-type (element-type-number type environment)))

(defun array-element-type (array)
  "The type that an array can hold: t, character, bit, a size of unsigned-byte, or double-float."
  (numbered-element-type (array-element-number array)))

(defun make-vector-like (array length) (new-storage (array-element-number array) length))

(defun list-vector (list element-type)
  (let ((vector (new-storage (element-type-number element-type nil) (length list))))
    (store-contents vector 0 list (list (length list)))
    vector))
