export { KioskScreen as default } from '@/components/kiosk/kiosk-screen';
