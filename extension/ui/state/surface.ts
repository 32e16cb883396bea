/** The popup closes at any click outside it, and has little room. The full page does neither. */
export const IS_POPUP = document.body.classList.contains('popup');
