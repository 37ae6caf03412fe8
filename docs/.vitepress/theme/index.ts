import DefaultTheme from 'vitepress/theme';
import './api-reference.css';

// The package declares that it has no side effects, so a plain re-export would lose the style sheet.
export default { extends: DefaultTheme };
